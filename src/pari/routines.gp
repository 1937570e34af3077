\\ The routines that quatclass calls. Arguments and results are integers and lists of them.
\\ A polynomial is its coefficients, constant term first. A field F is [nf, to PARI's basis, from PARI's basis, basis,
\\ embeddings], where our integral basis is the Hermite form on the powers of the root. An element is
\\ [coordinates, denominator], and an ideal is [Z-basis, denominator].

'x; 'y;

\\ The primes of n. What trial division leaves must be a prime power or small enough to split in seconds.
prime_divisors(n) =
{
  my (found = List(), root);
  if (type(n) != "t_INT", error("not an integer"));
  foreach (factor(abs(n), 2^16)[,1], m,
    if (ispower(m, , &root), m = root);
    if (m < 10^300 && ispseudoprime(m) && isprime(m), listput(found, m); next);
    if (m >= 10^60,
      error("LIMIT a number of ", #digits(m), " digits would have to be factored; the limit is 60 digits after trial division, or 300 for a prime"));
    foreach (factor(m)[,1], p, if (!isprime(p), error("a pseudoprime")); listput(found, p)));
  Set(found);
}

\\ All [v, u] with v^2 + d*u^2 = n. With `quick`, none unless trial division leaves a probable prime.
binary_solutions(d, n, quick) =
{
  if (n <= 0, return (if (n, [], [[0, 0]])));
  my (F = if (quick, factor(n, 2^10), n < 2^64, factor(n), my (P = prime_divisors(n)~); matconcat([P, [valuation(n, p) | p <- P]~])));
  if (quick && n > 1 && !ispseudoprime(F[#F~, 1]), return ([]));
  my (found = List());
  foreach (qfbsolve(Qfb(1, 0, d), [n, F], 3), x,
    forvec (s = [[0, 1], [0, 1]],
      my (y = [(-1)^s[1]*x[1], (-1)^s[2]*x[2]]);
      listput(found, y);
      if (d == 1, listput(found, Vecrev(y)))));
  Set(found);
}

irreducible_factors(c) = [Vecrev(f) | f <- factor(Polrev(c))[,1]];

new_field(c) =
{
  my (T = Polrev(c, 'y), nf = nfinit([T, prime_divisors(poldisc(T))]), n = poldegree(T));
  my (Z = matconcat([Colrev(z, n) | z <- nf.zk]), d = denominator(Z), H = mathnf(Z*d)/d);
  [nf, Z^-1*H, H^-1*Z, H, embeddings(nf, 128)];
}

element_in(F, a) = F[2]*Col(a[1])/a[2];
element_out(F, a) = my (c = F[3]*nfalgtobasis(F[1], a), d = denominator(c)); [c*d, d];
ideal_in(F, A) = mathnf(F[2]*matconcat([r~ | r <- A[1]]))/A[2];

\\ [basis on the powers of the root, its denominator, the root, multiplication table, discriminant, real places]
field_data(F) =
{
  my (nf = F[1], n = #F[2], d = denominator(F[4]));
  my (table = vector(n, i, concat(vector(n, j, F[3]*nfalgtobasis(nf, nfeltmul(nf, F[2][,i], F[2][,j]))))));
  [F[4]*d, d, element_out(F, Mod('y, nf.pol))[1], table, nf.disc, nf.r1];
}

\\ Keys that sort the primes P above p by their p-adic factors, as Cremona, Page and Sutherland do.
padic_keys(nf, p, P) =
{
  my (k = 1);
  while (1,
    my (H = [Polrev(liftall(Vecrev(h)) % p^k, 'y) | h <- factorpadic(nf.pol, p, k)[,1]]);
    my (near = [[h | h <- H, nfeltval(nf, h, pr) >= pr.e*k] | pr <- P]);
    if (vecmax(apply(length, near)) == 1,
      return ([concat(vector(k, j, Vecrev(h[1]) \ p^(j - 1) % p)) | h <- near]));
    k *= 2);
}

\\ [p, e, f, Z-basis] for the primes above p of degree at most `largest`, in the order of the LMFDB.
primes_above(F, p, largest) =
{
  my (nf = F[1], P = idealprimedec(nf, p, largest), keys = if (#P > 1, padic_keys(nf, p, P), vector(#P)));
  my (order = vecsort(vector(#P, i, [P[i].f, P[i].e, keys[i]]), , 1));
  vector(#P, i, my (pr = P[order[i]]); [p, pr.e, pr.f, mathnfmodid(F[3]*idealhnf(nf, pr), p)]);
}

\\ The primes of norm at most `high`, above each p that may have one of norm more than `low`.
primes_between(F, low, high) =
{
  my (found = List());
  forprime (p = 2, high,
    if (p <= low && p^2 > high, next);
    foreach (primes_above(F, p, logint(high, p)), pr, listput(found, pr)));
  Vec(found);
}

hilbert_symbol(F, a, b, p, A) =
{
  my (nf = F[1], H = ideal_in(F, A), pr = [q | q <- idealprimedec(nf, p), idealhnf(nf, q) == H][1]);
  nfhilbert(nf, element_in(F, a), element_in(F, b), pr);
}

square_roots(F, a) = [element_out(F, r) | r <- nfroots(F[1], 'x^2 - nfbasistoalg(F[1], element_in(F, a)))];

\\ The real roots times `scale`, rounded: for messages only.
real_roots(F, scale) = round(F[1].roots[1..F[1].r1]*scale);

\\ The roots of a polynomial over F_p[y]/(modulus).
finite_roots(p, modulus, c) =
{
  my (T = Polrev(modulus, 'y), f = Polrev([Polrev(a, 'y) | a <- c]));
  [Vecrev(liftall(r), poldegree(T)) | r <- if (poldegree(T) == 1, polrootsmod(Polrev([a[1] | a <- c]), p), polrootsmod(f, [T, p]))];
}
