// Prints codewords that libfec and ISA-L make, as lines of `preset k hex`, for `cross-check`.

extern "C" {
#include <fec.h>
}
#include <isa-l/erasure_code.h>

#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

using Bytes = std::vector<unsigned char>;

static Bytes random_bytes(int count, std::mt19937& random) {
    Bytes bytes(count);
    for (auto& byte : bytes) byte = random();
    return bytes;
}

static void print(const char* preset, int k, const Bytes& word) {
    std::printf("%s %d ", preset, k);
    for (unsigned char byte : word) std::printf("%02x", byte);
    std::puts("");
}

int main(int count, char** arguments) {
    std::mt19937 random(count > 1 ? std::strtoul(arguments[1], nullptr, 10) : 0);
    for (int padding : {0, 100, 222}) {
        const int k = 223 - padding;
        Bytes word = random_bytes(k + 32, random);
        encode_rs_8(word.data(), &word[k], padding);
        print("ccsds-conventional", k, word);
        encode_rs_ccsds(word.data(), &word[k], padding);
        print("ccsds", k, word);
    }
    for (auto [n, k] : {std::pair{14, 10}, {9, 3}, {60, 40}}) {
        Bytes matrix(n * k), tables(32 * n * k), word = random_bytes(n, random);
        gf_gen_cauchy1_matrix(matrix.data(), n, k);
        ec_init_tables(k, n - k, &matrix[k * k], tables.data());
        std::vector<unsigned char*> shards;
        for (auto& byte : word) shards.push_back(&byte);
        ec_encode_data(1, k, n - k, tables.data(), shards.data(), &shards[k]);
        print("isa-l", k, word);
    }
}
