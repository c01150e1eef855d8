#pragma once

namespace becc::cli {

/// Makes the heap keep what is freed, and sit on huge pages. Compiling is mostly writing fresh tables, and the
/// page faults of that otherwise cost more than the work itself.
void tune_allocator();

}  // namespace becc::cli
