// A C interface to NTL's ZZ_pX, GF2EX and zz_pEX. A coefficient crosses it as the bytes of its number, and a vector of
// them is held as the coefficients of a polynomial.

#include <NTL/GF2EXFactoring.h>
#include <NTL/ZZ_pXFactoring.h>
#include <NTL/lzz_pEXFactoring.h>

using namespace NTL;

static void set(ZZ_p &element, const ZZ &number) { conv(element, number); }

static ZZ number_of(const ZZ_p &element) { return rep(element); }

static long prime_of(const GF2E &) { return 2; }

static long prime_of(const zz_pE &) { return zz_p::modulus(); }

template <class Element> static void set(Element &element, ZZ number) {
    typename Element::rep_type digits;
    for (long i = 0; number != 0; i++) SetCoeff(digits, i, DivRem(number, number, prime_of(element)));
    conv(element, digits);
}

template <class Element> static ZZ number_of(const Element &element) {
    ZZ number;
    for (long i = deg(rep(element)); i >= 0; i--) number = number * prime_of(element) + rep(coeff(rep(element), i));
    return number;
}

// In the order of `OPERATIONS` in ntl.rs.
enum Operation { MUL, INV, EVAL, GCD_, ROOTS, FACTOR };

struct Poly {
    virtual ~Poly() = default;
    virtual Poly *zero() const = 0;
    virtual long len() const = 0;
    virtual void push(const ZZ &number) = 0;
    virtual ZZ get(long i) const = 0;
    virtual void run(Operation operation, const Poly *f, const Poly *g, long n) = 0;
};

template <class X> struct PolyOf : Poly {
    X poly;

    Poly *zero() const override { return new PolyOf; }

    long len() const override { return poly.rep.length(); }

    void push(const ZZ &number) override {
        poly.rep.SetLength(len() + 1);
        set(poly.rep[len() - 1], number);
    }

    ZZ get(long i) const override { return number_of(poly.rep[i]); }

    void run(Operation operation, const Poly *first, const Poly *second, long n) override {
        const X &f = static_cast<const PolyOf *>(first)->poly, &g = static_cast<const PolyOf *>(second)->poly;
        Vec<Pair<X, long>> factors;
        switch (operation) {
        case MUL: return mul(poly, f, g);
        case INV: return InvTrunc(poly, f, n);
        case EVAL: return eval(poly.rep, f, g.rep);
        case GCD_: return GCD(poly, f, g);
        // NTL is told that the polynomial splits into distinct linear factors, which the others must find out.
        case ROOTS:
            FindRoots(poly.rep, f);
            return NTL::negate(poly.rep, poly.rep);
        case FACTOR:
            CanZass(factors, f);
            for (const auto &factor : factors) poly.rep.append(ConstTerm(factor.a));
        }
    }
};

template <class X> static X with_terms(const long *terms, long len) {
    X poly;
    for (long i = 0; i < len; i++) SetCoeff(poly, i, terms[i]);
    return poly;
}

extern "C" {

// Makes this the current field, and gives zero over it. A prime field has no terms of a modulus.
Poly *ntl_over(const unsigned char *bytes, long len, const long *terms, long count) {
    ZZ prime = ZZFromBytes(bytes, len);
    if (count == 0) {
        ZZ_p::init(prime);
        return new PolyOf<ZZ_pX>;
    }
    if (prime == 2) {
        GF2E::init(with_terms<GF2X>(terms, count));
        return new PolyOf<GF2EX>;
    }
    zz_p::init(conv<long>(prime));
    zz_pE::init(with_terms<zz_pX>(terms, count));
    return new PolyOf<zz_pEX>;
}

Poly *ntl_zero(const Poly *like) { return like->zero(); }

void ntl_free(Poly *f) { delete f; }

long ntl_len(const Poly *f) { return f->len(); }

void ntl_push(Poly *f, const unsigned char *bytes, long len) { f->push(ZZFromBytes(bytes, len)); }

void ntl_get(const Poly *f, long i, unsigned char *bytes, long len) { BytesFromZZ(bytes, f->get(i), len); }

void ntl_run(Poly *out, Operation operation, const Poly *f, const Poly *g, long n) { out->run(operation, f, g, n); }
}
