\\ Class groups and units. A class group G is [F, bnf, units, their signs, characters]. The units are in compact form, and
\\ the characters are the linear forms on signs that vanish on those of units.

new_class_group(F) =
{
  my (bnf = bnfinit(F[1], 1), units = bnfunits(bnf)[1]);
  my (signs = if (bnf.r1, matconcat([sign_bits(F, u) | u <- units]), matrix(0, #units)));
  [F, bnf, units, signs, if (bnf.r1, [c~ | c <- Vec(matker(signs~))], [])];
}

\\ Whether Minkowski's bound is below a limit.
is_small(bnf, limit) = my (n = poldegree(bnf.pol)); sqrt(abs(bnf.disc))*(4/Pi)^bnf.r2*n!/n^n < limit;

prove_class_group(G) =
{
  if (!is_small(G[2], 10^8),
    error("LIMIT the class group is proved only if Minkowski's bound is below the limit of 10^8; leave out --proof to assume GRH"));
  if (bnfcertify(G[2]) != 1, error("the class group could not be proved"));
  1;
}

\\ [class number, narrow class number, whether they and the units are proved]. The proof is cheap for small fields.
class_group_data(G) = [G[2].no, G[2].no << #G[5], is_small(G[2], 2000) && prove_class_group(G)];

\\ A product in compact form, multiplied out.
expanded(bnf, a) =
  if (bnf.reg > 10^5, error("LIMIT the field's regulator is above the limit of 10^5"), nffactorback(bnf, a));

\\ An element times the units that some bits choose.
times_units(G, a, bits) =
  for (i = 1, #bits, if (bits[i], a = nfeltmul(G[2], a, expanded(G[2], G[3][i])))); element_out(G[1], a);

\\ A basis of the totally positive units modulo squares.
positive_units(G) = [times_units(G, 1, bits) | bits <- Vec(matker(G[4]))];

\\ [e, t]: the ideal is t times the product of the generators of the class group to the powers e, with t in compact form.
discrete_logarithm(G, A) =
{
  my (found = bnfisprincipal(G[2], ideal_in(G[1], A), 4));
  if (type(found[2]) == "t_COL" && !#found[2], error("no generator was found"));
  found;
}

position_in(cyc, e) = my (k = 0); for (i = 1, #cyc, k = k*cyc[i] + e[i] % cyc[i]); k;
wide_class(G, A) = position_in(G[2].cyc, bnfisprincipal(G[2], ideal_in(G[1], A), 0));

\\ A number below the narrow class number that tells the narrow class, and is 0 for the trivial one.
narrow_code(G, A) =
{
  if (!#G[5], return (wide_class(G, A)));
  my ([e, t] = discrete_logarithm(G, A), bits = sign_bits(G[1], t), code = position_in(G[2].cyc, e));
  foreach (G[5], character, code = 2*code + lift(character*bits));
  code;
}

\\ A generator of a principal ideal, and the same in compact form.
generators(G, A) =
{
  my (t = discrete_logarithm(G, A)[2], g = if (type(t) == "t_MAT", expanded(G[2], t), t));
  if (idealhnf(G[2], g) != ideal_in(G[1], A), error("the ideal is not principal"));
  [g, t];
}

principal_generator(G, A) = element_out(G[1], generators(G, A)[1]);

\\ A totally positive generator of an ideal that has one.
positive_generator(G, A) =
{
  my ([g, t] = generators(G, A), bits = matinverseimage(G[4], sign_bits(G[1], t)));
  if (!#bits, error("the ideal has no totally positive generator"));
  times_units(G, g, bits);
}
