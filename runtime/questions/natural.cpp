#include "runtime/counting/integer.hpp"

namespace becc {

std::string Natural::text() const {
  rt::Integer number;
  if (!words.empty()) import_bits(number, words.begin(), words.end(), 0, false);
  return number.str();
}

}  // namespace becc
