\\ Signs at the real places, in increasing order of the root. They are decided in integers: PARI's own nfeltsign rests on
\\ floating point, and before 2.17 it could be wrong.

\\ Integers within 1 of 2^bits times the real roots. Changes of sign prove what floating point proposes.
scaled_roots(nf, bits, size) =
{
  localbitprec(bits + exponent(size) + 64);
  my (roots = round(polrootsreal(nf.pol) << bits), T = subst(nf.pol, 'y, 'y/2^bits)*2^(bits*poldegree(nf.pol)));
  my (brackets = m -> sign(subst(T, 'y, m - 1))*sign(subst(T, 'y, m + 1)) < 0);
  if (#roots != nf.r1 || #select(brackets, roots) != nf.r1, error("a real root was not isolated"));
  if (#[i | i <- [2..#roots], roots[i] <= roots[i - 1] + 2], scaled_roots(nf, 2*bits, size), [roots, bits]);
}

\\ Integers within 1 of 2^bits times the values of PARI's integral basis, with a row for each real place.
embeddings(nf, bits) =
{
  my (size = 2 + normlp(Vec(nf.pol), oo), basis = nf.zk);
  my (slope = vecmax([subst(Pol(abs(Vec(deriv(z, 'y))), 'y), 'y, size) | z <- basis]));
  my ([roots, finer] = scaled_roots(nf, bits + exponent(ceil(slope) + 1) + 2, size));
  matrix(#roots, #basis, i, j, round(subst(basis[j], 'y, roots[i]/2^finer)*2^bits));
}

\\ The signs of an element of PARI's that is not zero, as a column.
element_signs(F, a) =
{
  my (c = nfalgtobasis(F[1], a), E = F[5], bits = 128, values, miss);
  if (!F[1].r1, return ([]~));
  if (c == 0, error("zero has no sign"));
  c /= abs(content(c));
  miss = normlp(c, 1);
  while (vecmin(abs(values = E*c)) <= miss, E = embeddings(F[1], bits = 2*bits + exponent(miss)));
  apply(sign, values);
}

real_signs(F, a) = element_signs(F, element_in(F, a));

\\ A bit for each place where an element is negative. It may be a product in PARI's compact form.
sign_bits(F, a) =
{
  my (factors = if (type(a) == "t_MAT", [a[i, 1] | i <- [1..matsize(a)[1]], a[i, 2] % 2], [a]), bits = vectorv(F[1].r1));
  foreach (factors, b, bits += apply(s -> s < 0, element_signs(F, b)));
  bits*Mod(1, 2);
}
