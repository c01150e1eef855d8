#include <algorithm>
#include <charconv>
#include <sstream>

#include "becc/becc.hpp"
#include "runtime/file/model.hpp"
#include "runtime/text/near_match.hpp"

namespace becc {

Problem Problem::load(const std::string& path) {
  return Problem(std::make_shared<rt::Model>(rt::Image::map(path)));
}

Problem Problem::from_memory(std::span<const std::byte> bytes) {
  return Problem(std::make_shared<rt::Model>(rt::Image::copy(bytes)));
}

size_t Problem::variable_count() const { return model_->image().variables.size(); }

std::string_view Problem::name(size_t variable) const {
  return model_->image().string(model_->image().variable(variable).name);
}

bool Problem::is_constrained(size_t variable) const {
  return (model_->image().variable(variable).flags & format::Variable::kConstrained) != 0;
}

bool Problem::is_symbolic(size_t variable) const {
  return (model_->image().variable(variable).flags & format::Variable::kSymbolic) != 0;
}

std::string Problem::value_text(size_t variable, Value value) const {
  const rt::Image& image = model_->image();
  const format::Variable& record = image.variable(variable);
  if ((record.flags & format::Variable::kSymbolic) == 0 || !image.declares(record, value))
    return std::to_string(value);
  return std::string(image.string(image.symbols[static_cast<size_t>(value - format::kFirstSymbol)]));
}

size_t Problem::variable(std::string_view name) const {
  const auto found = std::ranges::lower_bound(model_->variables_by_name, name, {},
                                              [&](size_t each) { return this->name(each); });
  if (found == model_->variables_by_name.end() || this->name(*found) != name) {
    NearMatch match(name);
    for (size_t other = 0; other < variable_count(); ++other) match.consider(this->name(other));
    throw Error(Error::Kind::kUsage, "there is no variable '" + std::string(name) + "'" + match.suggestion());
  }
  return *found;
}

std::vector<ValueRange> Problem::declared_domain(size_t variable) const {
  std::vector<ValueRange> ranges;
  for (const auto [low, high] : model_->image().declared(model_->image().variable(variable)))
    ranges.push_back({low, high});
  return ranges;
}

std::vector<Array> Problem::arrays() const {
  const rt::Image& image = model_->image();
  std::vector<Array> arrays;
  for (const auto [name, range] : image.arrays) {
    const auto dimensions = image.dimensions.subspan(range.first, range.count);
    arrays.push_back({std::string(image.string(name)), {dimensions.begin(), dimensions.end()}});
  }
  return arrays;
}

Value Problem::value(size_t variable, std::string_view text) const {
  const rt::Image& image = model_->image();
  const format::Variable& record = image.variable(variable);
  Value value = 0;
  bool understood = true;
  if ((record.flags & format::Variable::kSymbolic) != 0) {
    const auto name_of = [&](uint32_t symbol) { return image.string(image.symbols[symbol]); };
    const auto symbol = std::ranges::lower_bound(model_->symbols_by_name, text, {}, name_of);
    understood = symbol != model_->symbols_by_name.end() && name_of(*symbol) == text;
    value = understood ? format::kFirstSymbol + *symbol : 0;
  } else {
    const auto [end, error] =
        std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), text.data() + text.size(), value);
    understood = error == std::errc() && end == text.data() + text.size();
  }
  if (understood && image.declares(record, value)) return value;
  NearMatch match(text);
  for (const auto [low, high] : image.declared(record)) {
    for (Value code = low; is_symbolic(variable) && code <= high; ++code)
      match.consider(value_text(variable, code));
  }
  throw Error(Error::Kind::kUsage, "'" + std::string(text) + "' is not in the domain of " +
                                       std::string(name(variable)) + match.suggestion());
}

Assumption Problem::assumption(std::string_view text) const {
  // Names and symbols may both hold `=` and `!`, so try each reading, the longest name first.
  std::optional<Error> best_error;
  bool has_a_name = false;
  for (size_t sign = text.size(); sign-- > 0;) {
    for (const bool equal : {false, true}) {
      if (text[sign] != '=' || (!equal && !text.substr(0, sign).ends_with('!'))) continue;
      size_t number = SIZE_MAX;
      try {
        number = variable(text.substr(0, equal ? sign : sign - 1));
        return {number, value(number, text.substr(sign + 1)), equal};
      } catch (const Error& error) {
        if (!has_a_name && (number != SIZE_MAX || equal != text.substr(0, sign).ends_with('!')))
          best_error = error;
        has_a_name |= number != SIZE_MAX;
      }
    }
  }
  throw best_error.value_or(
      Error(Error::Kind::kUsage, "'" + std::string(text) + "' is neither NAME=VALUE nor NAME!=VALUE"));
}

std::string Problem::assumption_text(const Assumption& assumption) const {
  return std::string(name(assumption.variable)) + (assumption.equal ? "=" : "!=") +
         value_text(assumption.variable, assumption.value);
}

std::optional<Sense> Problem::sense() const {
  const auto objectives = model_->image().objectives;
  if (objectives.empty()) return std::nullopt;
  return objectives.front().maximizes != 0 ? Sense::kMaximize : Sense::kMinimize;
}

bool Problem::has_graph() const { return !model_->image().graph.gates.empty(); }

bool Problem::has_rules() const { return !model_->image().switched.empty(); }

uint64_t Problem::checksum() const { return model_->image().header.checksum; }

std::span<const std::byte> Problem::bytes() const { return model_->image().bytes; }

std::string Problem::describe() const {
  const rt::Image& image = model_->image();
  const auto factors = image.node_sizes.subspan(image.variable_nodes());
  std::ostringstream out;
  out << "format version: " << image.header.version << "\nbytes: " << image.bytes.size()
      << "\nchecksum: " << std::hex << image.header.checksum << std::dec
      << "\nencoding: " << format::kEncodingNames[static_cast<size_t>(image.meta.encoding)]
      << "\nrefuted while compiling: " << (image.meta.refuted != 0 ? "yes" : "no") << "\nobjective: "
      << (!sense()                      ? "none"
          : sense() == Sense::kMinimize ? "minimize"
                                        : "maximize")
      << "\ndeclared variables: " << image.variables.size()
      << "\noriginal variables: " << image.meta.originals
      << "\nauxiliary variables: " << image.meta.auxiliaries
      << "\nrange variables: " << std::max<size_t>(image.bounds_variables.size(), 1) - 1
      << "\nprimitives: " << image.primitives.size() << "\nclauses: " << image.clause_count()
      << "\nfactor variables: " << factors.size()
      << "\nlargest factor: " << (factors.empty() ? 0 : std::ranges::max(factors))
      << "\nsource constraints: " << image.constraint_count()
      << "\nbinary constraints: " << image.edges.size() << "\ndistinct matrices: " << image.matrices.size()
      << "\nsparse matrices: "
      << std::ranges::count(image.matrices, format::Layout::kSparse, &format::Matrix::layout)
      << "\ndecision graph: " << (has_graph() ? std::to_string(image.graph.gates.size()) + " gates" : "none")
      << "\nsource rules: " << (has_rules() ? std::to_string(image.rules.size()) : "not kept") << "\n";
  for (const format::Section& section : image.sections) {
    out << "section ";
    for (const char c : std::bit_cast<std::array<char, 4>>(section.tag))
      out << (c > ' ' && c <= '~' ? c : '?');
    out << ": " << section.size << " bytes\n";
  }
  return out.str();
}

}  // namespace becc
