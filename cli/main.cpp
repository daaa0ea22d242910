#include <cstdio>

#include "crible/context.hpp"

int main() { std::puts(crible::to_string(crible::best_isa()).data()); }
