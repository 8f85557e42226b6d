// `isal_encode PRESET N K` cuts its input into K shards, and writes all N of them, for `cross-check`.

#include <isa-l/erasure_code.h>

#include <cstdio>
#include <string>
#include <vector>

int main(int count, char** arguments) {
    if (count != 4) return 2;
    const int n = std::stoi(arguments[2]), k = std::stoi(arguments[3]);
    std::vector<unsigned char> matrix(n * k), tables(32 * n * k), bytes;
    for (int byte; (byte = std::getchar()) != EOF;) bytes.push_back(byte);
    const int len = bytes.size() / k;
    bytes.resize(n * len);
    std::vector<unsigned char*> shards;
    for (int i = 0; i < n; i++) shards.push_back(&bytes[i * len]);

    const bool is_cauchy = std::string(arguments[1]) == "isa-l";
    (is_cauchy ? gf_gen_cauchy1_matrix : gf_gen_rs_matrix)(matrix.data(), n, k);
    ec_init_tables(k, n - k, &matrix[k * k], tables.data());
    ec_encode_data(len, k, n - k, tables.data(), shards.data(), &shards[k]);
    return std::fwrite(bytes.data(), 1, bytes.size(), stdout) != bytes.size();
}
