// crible info
#include <fmt/format.h>
#include <gmp.h>
#include <oneapi/tbb/version.h>
#include <primecount.h>
#include <primesieve.h>

#include "command.hpp"
#include "core/job.hpp"
#include "process.hpp"
#include "simd/identity.hpp"

namespace crible::cli {
namespace {

Exit run(const Invocation& in) {
  const Job job(in.context);
  const std::string_view isa = to_string(kernel_identity(job.isa()).isa);
  std::vector<std::string_view> supported;
  for (const Isa each : {Isa::avx512, Isa::avx2, Isa::portable}) {
    if (is_supported(each)) supported.push_back(to_string(each));
  }
  const std::pair<const char*, std::string> versions[] = {
      {"GMP", gmp_version},
      {"primesieve", primesieve_version()},
      {"primecount", primecount_version()},
      {"oneTBB", TBB_runtime_version()},
      {"fmt", fmt::format("{}.{}.{}", FMT_VERSION / 10000, FMT_VERSION / 100 % 100, FMT_VERSION % 100)}};
  const bool json = in.has("--json");
  std::vector<std::string> libraries;
  for (const auto& [name, version] : versions) {
    libraries.push_back(json ? json_string(name) + ":" + json_string(version) : name + (" " + version));
  }
  if (json) {
    print(fmt::format(R"({{"version":"{}","isa":"{}","supported":["{}"],"threads":{},"libraries":{{{}}}}})"
                      "\n",
                      CRIBLE_VERSION, isa, fmt::join(supported, R"(",")"), job.threads(),
                      fmt::join(libraries, ",")));
  } else {
    print(fmt::format("crible {}\ninstruction set: {}\nsupported: {}\nthreads: {}\nlibraries: {}\n",
                      CRIBLE_VERSION, isa, fmt::join(supported, " "), job.threads(),
                      fmt::join(libraries, ", ")));
  }
  return Exit::answered;
}

}  // namespace

Command info_command() {
  return {"info", "Show the version, instruction set, threads and libraries", "", {}, run};
}

}  // namespace crible::cli
