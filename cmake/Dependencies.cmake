find_package(PkgConfig REQUIRED)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET GLOBAL gmp)
pkg_check_modules(PRIMESIEVE REQUIRED IMPORTED_TARGET GLOBAL primesieve)
pkg_check_modules(PRIMECOUNT REQUIRED IMPORTED_TARGET GLOBAL primecount)
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)

set(CRIBLE_PUBLIC_LIBRARIES PkgConfig::GMP fmt::fmt)
set(CRIBLE_PRIVATE_LIBRARIES PkgConfig::PRIMECOUNT PkgConfig::PRIMESIEVE TBB::tbb)
