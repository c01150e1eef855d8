#include "passes/options.hpp"

#include <iomanip>
#include <sstream>

#include "frontend/text/error.hpp"

namespace becc {

void CompileOptions::require_memory(double bytes, const std::string& what, uint32_t line) const {
  if (bytes <= static_cast<double>(memory_limit)) return;
  std::ostringstream message;
  message << what << " would take about " << std::fixed << std::setprecision(0) << bytes / (1 << 20)
          << " MiB, more than the memory limit of " << (memory_limit >> 20) << " MiB";
  unsupported(message.str(), line);
}

}  // namespace becc
