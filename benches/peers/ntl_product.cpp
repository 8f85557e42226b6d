// Times NTL on the `product` workload: two polynomials of 16384 terms over GR(2^64,16).
// Prints `product<TAB>NTL<TAB>seconds`, the median of fresh random products on one thread.

#include <NTL/ZZ_pEX.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <random>
#include <vector>

using namespace NTL;

constexpr long TERMS = 16384;
constexpr int RUNS = 5;

// A product is right at every point; a wrong one is caught at a random point.
static bool is_product(const ZZ_pEX& product, const ZZ_pEX& left, const ZZ_pEX& right) {
    const ZZ_pE point = random_ZZ_pE();
    return eval(product, point) == eval(left, point) * eval(right, point);
}

int main() {
    SetSeed(conv<ZZ>(std::random_device{}()));
    ZZ_p::init(power2_ZZ(64));
    ZZ_pX conway;
    for (long exponent : {0, 2, 3, 5, 16}) SetCoeff(conway, exponent);
    ZZ_pE::init(conway);

    std::vector<double> seconds;
    // The first product builds NTL's transform tables, which is planning, so it is not counted.
    for (int run = 0; run <= RUNS; run++) {
        const ZZ_pEX left = random_ZZ_pEX(TERMS), right = random_ZZ_pEX(TERMS);
        ZZ_pEX product;
        const auto start = std::chrono::steady_clock::now();
        mul(product, left, right);
        const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
        if (!is_product(product, left, right)) {
            std::fputs("NTL's product is wrong\n", stderr);
            return 1;
        }
        if (run > 0) seconds.push_back(elapsed.count());
    }
    std::sort(seconds.begin(), seconds.end());
    std::printf("product\tNTL\t%.6e\n", seconds[RUNS / 2]);
}
