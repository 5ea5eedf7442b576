// The baseline: y = A x on compressed rows of dense blocks, stored by columns, of a size known to the compiler.
// Usage: block-product DIRECTORY BLOCK_SIZE REPEATS. Reads the arrays there, writes y, prints seconds a product.
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <span>
#include <vector>

namespace fs = std::filesystem;

// Aligned to cache lines, as the arena's arrays are.
template <typename T> std::span<T> allocate(size_t count) {
  return {static_cast<T *>(std::aligned_alloc(64, (count * sizeof(T) / 64 + 1) * 64)), count};
}

template <typename T> std::span<T> read(const fs::path &file) {
  const auto values = allocate<T>(fs::file_size(file) / sizeof(T));
  std::ifstream(file, std::ios::binary).read(reinterpret_cast<char *>(values.data()), values.size_bytes());
  return values;
}

template <int N>
[[gnu::noinline]] void multiply(int rows, const int32_t *rowStarts, const int32_t *columns,
                                const double *__restrict values, const double *__restrict x,
                                double *__restrict y) {
  // Plain loops leave it to luck which of them g++ vectorises; a column as one vector settles it.
  typedef double Column __attribute__((vector_size(N * sizeof(double)), may_alias));
  for (int row = 0; row < rows; row++) {
    Column total = {};
    for (int entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const Column *block = reinterpret_cast<const Column *>(values) + size_t(entry) * N;
      const double *operand = x + size_t(columns[entry]) * N;
      Column product = block[0] * operand[0];
      for (int j = 1; j < N; j++) product += block[j] * operand[j];
      total += product;
    }
    reinterpret_cast<Column *>(y)[row] = total;
  }
}

int main(int, char **arguments) {
  const fs::path directory = arguments[1];
  const int size = std::atoi(arguments[2]), repeats = std::atoi(arguments[3]);
  const auto rowStarts = read<int32_t>(directory / "rowStarts"), columns = read<int32_t>(directory / "columns");
  const auto values = read<double>(directory / "values"), x = read<double>(directory / "x");
  const auto y = allocate<double>(x.size());
  const auto product = size == 2 ? multiply<2> : size == 4 ? multiply<4> : multiply<8>;

  std::vector<double> seconds(repeats);
  for (double &taken : seconds) {
    const auto start = std::chrono::steady_clock::now();
    product(rowStarts.size() - 1, rowStarts.data(), columns.data(), values.data(), x.data(), y.data());
    taken = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }
  std::sort(seconds.begin(), seconds.end());
  std::printf("%.9f\n", seconds[repeats / 2]);
  std::ofstream(directory / "y", std::ios::binary).write(reinterpret_cast<char *>(y.data()), y.size_bytes());
}
