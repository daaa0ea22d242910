#include "arith/product_tree.hpp"

namespace crible {
namespace {

std::vector<Integer> multiply_pairs(const std::vector<Integer>& terms) {
  std::vector<Integer> products;
  products.reserve((terms.size() + 1) / 2);
  for (size_t i = 0; i + 1 < terms.size(); i += 2) products.push_back(terms[i] * terms[i + 1]);
  if (terms.size() % 2 != 0) products.push_back(terms.back());
  return products;
}

}  // namespace

Integer product(std::vector<Integer> terms) {
  while (terms.size() > 1) terms = multiply_pairs(terms);
  return terms.empty() ? Integer(1) : std::move(terms[0]);
}

ProductTree::ProductTree(std::vector<Integer> moduli) {
  levels_.push_back(std::move(moduli));
  while (levels_.back().size() > 1) levels_.push_back(multiply_pairs(levels_.back()));
}

std::vector<Integer> ProductTree::remainders(const Integer& n) const {
  std::vector<Integer> above = {n};
  for (auto level = levels_.rbegin(); level != levels_.rend(); ++level) {
    std::vector<Integer> below(level->size());
    for (size_t i = 0; i < below.size(); ++i) below[i] = above[i / 2] % (*level)[i];
    above = std::move(below);
  }
  return above;
}

}  // namespace crible
