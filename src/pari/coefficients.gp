\\ Brandt matrices with coefficients. The field of the entries is Q[z]/(P). An element of the base field is the list of
\\ the [numerator, denominator] of its coefficients in w. A module M is [P, roots, degrees, [a, b], bases], where a basis
\\ is [its vectors as columns, the rows that determine a vector, the inverse of the matrix of those rows].

'x; 'y; 'z;

fraction_out(a, n) = my (c = Vecrev(lift(a), n), d = denominator(c)); [c*d, d];
at_root(a, root) = subst(Polrev([c[1]/c[2] | c <- a]), 'x, root);

\\ [P, roots]: the field of the real roots of a polynomial at the places of positive degree, and those roots in it.
\\ Real numbers only choose among exact factors, and the choice must be clear by a wide margin.
root_field(c, degrees) =
{
  localbitprec(1 << 14);
  my (n = #c - 1, lead = c[n + 1], T = subst(Polrev(c, 'z), 'z, 'z/lead)*lead^(n - 1), real = polrootsreal(T));
  my (P = 'z, value = 0., roots = vector(n));
  for (i = 1, n,
    if (!degrees[i], next);
    my (own = [C | C <- polcompositum(P, T, 1), exponent(subst(C[1], 'z, real[i] + C[4]*value)) < -(1 << 13)]);
    if (#own != 1, error("a real root was not recognised"));
    my ([R, old, new, k] = own[1]);
    if (poldegree(R) > 64, error("LIMIT the entries would lie in a field of degree above the limit of 64; ask for newforms"));
    if (poldegree(P) == 1,
      roots = apply(simplify, liftall(roots));
      [P, value, roots[i]] = if (n == 1, ['z, 0., -c[1]/lead], [T, real[i], Mod('z, T)/lead]),
    poldegree(R) == poldegree(P),
      roots[i] = subst(lift(new), 'z, Mod(lift(modreverse(old)), P))/lead,
      roots = [subst(lift(r), 'z, old) | r <- roots];
      [P, value, roots[i]] = [R, real[i] + k*value, new/lead]));
  [P, roots];
}

\\ A rotation of i, j, k on the polynomials of degree m modulo k^2 = b*i^2 + a*j^2, with k = x, i = y and j = 1.
harmonic_matrix(r, a, b, m) =
{
  my (quadric = 'x^2 - (b*'y^2 + a), image = vector(3, t, Mod(r[3*t]*'x + r[3*t - 2]*'y + r[3*t - 1], quadric)));
  my (first = powers(image[1], m), second = powers(image[2], m));
  my (column = f -> f = lift(f); concat([Colrev(Pol(polcoef(f, t, 'x), 'y), m + 1 - t) | t <- [0, 1]]));
  matconcat(concat(vector(m + 1, t, column(first[t]*second[m + 2 - t])),
    vector(m, t, column(image[3]*first[t]*second[m + 1 - t]))));
}

\\ The tensor product over the places.
weighted_matrix(M, rotation) =
{
  my (product = Mat(1));
  for (i = 1, #M[3],
    if (!M[3][i], next);
    my ([a, b] = [at_root(s, M[2][i]) | s <- M[4]], H = harmonic_matrix([at_root(r, M[2][i]) | r <- rotation], a, b, M[3][i]));
    product = matconcat(matrix(#product, #product, s, t, product[s, t]*H)));
  product;
}

weighted_module(c, degrees, squares, units) =
{
  my (M = concat(root_field(c, degrees), [degrees, squares]), one = matid(vecprod([2*m + 1 | m <- degrees])));
  my (basis = group ->
    my (E = matimage(one + sum(u = 1, #group, weighted_matrix(M, group[u]), 0*one)), rows);
    if (#E, rows = matindexrank(E)[1]; [E, rows, vecextract(E, rows, "..")^-1], [E]));
  concat(M, [apply(basis, units)]);
}

weighted_data(M) =
  [Vecrev(M[1]), vector(#M[3], i, if (M[3][i], [fraction_out(M[2][i], poldegree(M[1]))], [])), [#B[1] | B <- M[5]]];

\\ The rows of one class, each as the list of [column, entry] for the entries that are not zero.
weighted_rows(M, class, targets, rotations, scale) =
{
  my ([E, rows, inverse] = M[5][class + 1], found = vector(#E, i, []));
  foreach (Set(targets), target,
    my (total = vecsum([weighted_matrix(M, rotations[t]) | t <- [1..#targets], targets[t] == target]));
    my (block = scale*inverse*vecextract(total, rows, "..")*M[5][target + 1][1], first = sum(t = 1, target, #M[5][t][1]));
    for (i = 1, #E,
      found[i] = concat(found[i], [[first + j - 1, fraction_out(block[i, j], poldegree(M[1]))] | j <- [1..#block], block[i, j] != 0])));
  found;
}
