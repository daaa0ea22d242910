#include "simd/identity.hpp"
#include "simd/target.hpp"

namespace crible::CRIBLE_TARGET {

const KernelIdentity kernel_identity = {kIsa};

}  // namespace crible::CRIBLE_TARGET
