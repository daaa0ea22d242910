// Coppersmith's block Wiedemann: a block of n vectors makes the sequence n times shorter, reads the
// matrix once for all of them, and copes with small fields.
#pragma once

#include "matrix/black_box.hpp"

namespace crible {

/// Up to a block's width of kernel vectors. `level` is that of row_mixer. Nothing if the job stops.
template <Field F>
std::optional<KernelSample<F>> block_wiedemann(const F& field, const SparseMatrix<F>& a, unsigned level,
                                               Random& random, const Job& job);

}  // namespace crible
