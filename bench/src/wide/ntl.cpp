// A C interface to NTL's ZZ_pX. A vector of residues is held as the coefficients of a polynomial.

#include <NTL/ZZ_pXFactoring.h>

using namespace NTL;

extern "C" {

void ntl_set_modulus(const unsigned char *bytes, long len) { ZZ_p::init(ZZFromBytes(bytes, len)); }

ZZ_pX *ntl_new() { return new ZZ_pX; }

void ntl_free(ZZ_pX *f) { delete f; }

long ntl_len(const ZZ_pX *f) { return f->rep.length(); }

void ntl_set(ZZ_pX *f, long i, const unsigned char *bytes, long len) {
    SetCoeff(*f, i, conv<ZZ_p>(ZZFromBytes(bytes, len)));
}

void ntl_get(const ZZ_pX *f, long i, unsigned char *bytes, long len) {
    BytesFromZZ(bytes, rep(f->rep[i]), len);
}

void ntl_mul(ZZ_pX *out, const ZZ_pX *f, const ZZ_pX *g, long) { mul(*out, *f, *g); }

void ntl_inv(ZZ_pX *out, const ZZ_pX *f, const ZZ_pX *, long n) { InvTrunc(*out, *f, n); }

void ntl_eval(ZZ_pX *out, const ZZ_pX *f, const ZZ_pX *points, long) { eval(out->rep, *f, points->rep); }

void ntl_gcd(ZZ_pX *out, const ZZ_pX *f, const ZZ_pX *g, long) { GCD(*out, *f, *g); }

// NTL is told that the polynomial splits into distinct linear factors, which the others must find out.
void ntl_roots(ZZ_pX *out, const ZZ_pX *f, const ZZ_pX *, long) {
    FindRoots(out->rep, *f);
    NTL::negate(out->rep, out->rep);
}
}
