// Times ISA-L on encoding 10 + 4 shards of 1 MiB, which is the peer of all the `shards` workloads.
// Prints `workload<TAB>ISA-L<TAB>seconds`, the median run of the fastest round.

#include <isa-l/erasure_code.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

constexpr int DATA = 10, PARITY = 4, BYTES = 1 << 20;
constexpr int ROUNDS = 5, RUNS = 21;

int main() {
    unsigned char matrix[(DATA + PARITY) * DATA], tables[32 * PARITY * DATA];
    gf_gen_cauchy1_matrix(matrix, DATA + PARITY, DATA);
    ec_init_tables(DATA, PARITY, matrix + DATA * DATA, tables);
    unsigned char* shards[DATA + PARITY];
    for (auto& shard : shards) shard = static_cast<unsigned char*>(std::aligned_alloc(64, BYTES));

    std::mt19937_64 random(std::random_device{}());
    double best = 1e9;
    for (int round = 0; round < ROUNDS; round++) {
        std::vector<double> seconds;
        for (int run = 0; run < RUNS; run++) {
            for (int i = 0; i < DATA; i++) {
                auto* words = reinterpret_cast<unsigned long long*>(shards[i]);
                std::generate_n(words, BYTES / 8, std::ref(random));
            }
            const auto start = std::chrono::steady_clock::now();
            ec_encode_data(BYTES, DATA, PARITY, tables, shards, shards + DATA);
            const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
            seconds.push_back(elapsed.count());

            const int row = DATA + random() % PARITY, column = random() % BYTES;
            unsigned char sum = shards[row][column];
            for (int i = 0; i < DATA; i++) sum ^= gf_mul(matrix[row * DATA + i], shards[i][column]);
            if (sum != 0) {
                std::fputs("ISA-L's parity is wrong\n", stderr);
                return 1;
            }
        }
        std::sort(seconds.begin(), seconds.end());
        best = std::min(best, seconds[RUNS / 2]);
    }
    for (const char* workload : {"shards-encode", "shards-check", "shards"}) {
        std::printf("%s\tISA-L\t%.6e\n", workload, best);
    }
}
