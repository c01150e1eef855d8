#include "runtime/search/table_propagation.hpp"

#include <algorithm>

#include "runtime/rivals/rivals.hpp"
#include "runtime/tables/ac_be.hpp"

namespace becc::rt {
namespace {

using format::Encoding;

std::unique_ptr<Propagator> make_ac_be(const Model& model, Domains& domains) {
  return std::make_unique<AcBe>(model.network, model.plan, domains);
}

struct Algorithm {
  Propagation choice;
  std::string_view name;
  std::vector<Encoding> encodings;
  std::unique_ptr<Propagator> (*make)(const Model&, Domains&);
};

/// The first that fits an encoding is its default.
const std::vector<Algorithm>& algorithms() {
  using enum Propagation;
  using enum Encoding;
  static const std::vector<Algorithm> kAll = {
      {kAcBe, "ac-be", {kBipartite}, make_ac_be},
      {kHtac, "htac", {kHidden}, make_ac_be},
      {kAc3Bit, "ac3bit", {kBipartite, kHidden, kDual, kDouble}, make_ac3_bit},
      {kCompactTable, "ct", {kTable}, make_compact_table},
      {kStrBit, "strbit", {kTable}, make_str_bit},
      {kStr2, "str2", {kTable}, make_str2},
      {kPwCt, "pw-ct", {kTable}, make_pw_ct},
      {kHac, "hac", {kHidden}, make_hac},
      {kPwAc, "pw-ac", {kDual, kDouble}, make_pw_ac},
      {kCompactDiagram, "cd", {kDiagram, kSmartDiagram}, make_compact_diagram},
  };
  return kAll;
}

std::string name_of(Encoding encoding) {
  return std::string(format::kEncodingNames[static_cast<size_t>(encoding)]);
}

}  // namespace

std::unique_ptr<Propagator> make_propagator(const Model& model, Propagation choice, Domains& domains) {
  const Encoding encoding = model.image().meta.encoding;
  for (const Algorithm& algorithm : algorithms()) {
    const bool fits = std::ranges::count(algorithm.encodings, encoding) > 0;
    if (fits && (choice == algorithm.choice || choice == Propagation::kAuto))
      return algorithm.make(model, domains);
    if (choice != algorithm.choice) continue;
    std::string needed;
    for (const Encoding each : algorithm.encodings)
      needed += (needed.empty() ? "" : each == algorithm.encodings.back() ? " or " : ", ") + name_of(each);
    throw Error(Error::Kind::kUsage, "the propagator " + std::string(algorithm.name) +
                                         " needs a file compiled with --encoding=" + needed + ", not " +
                                         name_of(encoding));
  }
  throw Error(Error::Kind::kUsage, "there is no such propagator");
}

}  // namespace becc::rt
