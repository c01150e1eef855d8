#include "runtime/relaxation/program/linearization.hpp"

namespace becc::rt {

double Linearization::Form::value_at(Point point) const {
  auto sum = static_cast<double>(constant);
  for (const auto [column, coefficient] : terms) sum += static_cast<double>(coefficient) * point[column];
  return sum;
}

void Linearization::Form::add_to(Accumulator& sum, Int128 factor) const {
  for (const auto [column, coefficient] : terms) sum.add(column, factor * coefficient);
  sum.add_constant(factor * constant);
}

}  // namespace becc::rt
