// Plain and hybrid tuples. The vector scanner must agree with the plain one.
#include <optional>

#include "frontend/text/error.hpp"
#include "frontend/xcsp/hybrid.hpp"
#include "frontend/xcsp/tuple_reader.hpp"
#include "tests/fuzz/common.hpp"

namespace becc::fuzz {
namespace {

std::optional<Tuples> try_to_read(const std::string& text, size_t arity, Symbols* symbols) {
  try {
    return read_tuples(Cursor(text, 1), arity, std::vector(symbols != nullptr ? arity : 0, symbols));
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  if (size == 0) return 0;
  const size_t arity = 1 + data[0] % 70;
  const std::string rest(text_of(data + 1, size - 1));
  Symbols symbols;
  Symbols* const names = data[0] >= 128 ? &symbols : nullptr;
  const auto scanned = try_to_read("(" + rest, arity, names);
  const auto plain = try_to_read("( " + rest, arity, names);  // the blank keeps the scanner out
  check(scanned.has_value() == plain.has_value() && (!plain || scanned->cells == plain->cells));
  try {
    read_hybrid_table(Cursor("(" + rest, 1), Terms(arity), std::vector(arity, names), true);
  } catch (const InputError&) {
  }
  return 0;
}

}  // namespace becc::fuzz
