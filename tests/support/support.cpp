#include "support/support.hpp"

#include <unistd.h>

#include <cstdio>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace crible::test {

std::vector<Isa> all_isas() {
  std::vector<Isa> isas;
  for (const Isa isa : {Isa::portable, Isa::avx2, Isa::avx512}) {
    if (is_supported(isa)) isas.push_back(isa);
  }
  return isas;
}

Integer random_prime(Random& random, size_t bits) {
  for (;;) {
    Integer p = random.bits(bits - 1) + (Integer(1) << (bits - 1)) - 1;
    mpz_nextprime(p.mpz(), p.mpz());
    if (p.bits() == bits) return p;
  }
}

std::vector<std::string> gp(const std::string& script) {
  std::string path = std::filesystem::temp_directory_path() / "crible-gp-XXXXXX";
  close(mkstemp(path.data()));
  std::ofstream(path) << script << '\n';
  FILE* pipe = popen(("gp -q -f -s 256M < '" + path + "'").c_str(), "r");
  if (pipe == nullptr) throw std::runtime_error("cannot start gp");
  std::stringstream output;
  for (int c = 0; (c = std::fgetc(pipe)) != EOF;) output.put(static_cast<char>(c));
  const int status = pclose(pipe);
  std::filesystem::remove(path);
  if (status != 0) throw std::runtime_error("gp failed; the tests need the package pari-gp");
  std::vector<std::string> lines;
  for (std::string line; std::getline(output, line);) lines.push_back(line);
  return lines;
}

}  // namespace crible::test
