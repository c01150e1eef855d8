#include <algorithm>
#include <sstream>

#include "becc/becc.hpp"
#include "runtime/model.hpp"

namespace becc {
namespace {

const format::Variable& record_of(const rt::Image& image, size_t variable) {
  if (variable >= image.variables.size()) {
    throw Error(Error::Kind::kUsage, "there is no variable number " + std::to_string(variable));
  }
  return image.variables[variable];
}

}  // namespace

Problem Problem::load(const std::string& path) {
  return Problem(std::make_shared<rt::Model>(rt::Image::map(path)));
}

Problem Problem::from_memory(std::span<const std::byte> bytes) {
  return Problem(std::make_shared<rt::Model>(rt::Image::copy(bytes)));
}

size_t Problem::variable_count() const { return model_->image().variables.size(); }

std::string_view Problem::name(size_t variable) const {
  return model_->image().string(record_of(model_->image(), variable).name);
}

bool Problem::is_constrained(size_t variable) const {
  return (record_of(model_->image(), variable).flags & format::Variable::kConstrained) != 0;
}

std::string Problem::value_text(size_t variable, Value value) const {
  const rt::Image& image = model_->image();
  const format::Variable& record = record_of(image, variable);
  if ((record.flags & format::Variable::kSymbolic) == 0 || !image.declares(record, value))
    return std::to_string(value);
  return std::string(image.string(image.symbols[static_cast<size_t>(value - format::kFirstSymbol)]));
}

std::string Problem::describe() const {
  const rt::Image& image = model_->image();
  const auto factors = image.node_sizes.subspan(image.variable_nodes());
  std::ostringstream out;
  out << "format version: " << image.header.version << "\nbytes: " << image.bytes.size()
      << "\nchecksum: " << std::hex << image.header.checksum << std::dec
      << "\nencoding: " << format::kEncodingNames[static_cast<size_t>(image.meta.encoding)]
      << "\nrefuted while compiling: " << (image.meta.refuted != 0 ? "yes" : "no")
      << "\ndeclared variables: " << image.variables.size()
      << "\noriginal variables: " << image.meta.originals
      << "\nauxiliary variables: " << image.meta.auxiliaries << "\nfactor variables: " << factors.size()
      << "\nlargest factor: " << (factors.empty() ? 0 : std::ranges::max(factors))
      << "\nsource constraints: " << image.constraint_count()
      << "\nbinary constraints: " << image.edges.size() << "\ndistinct matrices: " << image.matrices.size()
      << "\nsparse matrices: "
      << std::ranges::count(image.matrices, format::Layout::kSparse, &format::Matrix::layout) << "\n";
  for (const format::Section& section : image.sections) {
    out << "section ";
    for (const char c : std::bit_cast<std::array<char, 4>>(section.tag))
      out << (c > ' ' && c <= '~' ? c : '?');
    out << ": " << section.size << " bytes\n";
  }
  return out.str();
}

}  // namespace becc
