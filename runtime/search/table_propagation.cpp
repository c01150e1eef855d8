#include "runtime/search/table_propagation.hpp"

#include "runtime/rivals/rivals.hpp"
#include "runtime/tables/ac_be.hpp"

namespace becc::rt {
namespace {

using format::Encoding;

Propagation default_for(Encoding encoding) {
  switch (encoding) {
    case Encoding::kBipartite: return Propagation::kAcBe;
    case Encoding::kHidden: return Propagation::kHtac;
    case Encoding::kTable: return Propagation::kCompactTable;
    default: return Propagation::kAc3Bit;
  }
}

}  // namespace

std::unique_ptr<Propagator> make_propagator(const Model& model, Propagation choice, Domains& domains) {
  const Encoding encoding = model.image().meta.encoding;
  const auto need = [&](bool fits, const std::string& propagator, const std::string& needed) {
    if (fits) return;
    throw Error(Error::Kind::kUsage, "the propagator " + propagator +
                                         " needs a file compiled with --encoding=" + needed + ", not " +
                                         std::string(format::kEncodingNames[static_cast<size_t>(encoding)]));
  };
  switch (choice == Propagation::kAuto ? default_for(encoding) : choice) {
    case Propagation::kAc3Bit:
      need(encoding != Encoding::kTable, "ac3bit", "be, hve, dual or double");
      return make_ac3_bit(model, domains);
    case Propagation::kCompactTable:
      need(encoding == Encoding::kTable, "ct", "table");
      return make_compact_table(model, domains);
    case Propagation::kStrBit:
      need(encoding == Encoding::kTable, "strbit", "table");
      return make_str_bit(model, domains);
    case Propagation::kHtac: need(encoding == Encoding::kHidden, "htac", "hve"); break;
    default: need(encoding == Encoding::kBipartite, "ac-be", "be");
  }
  return std::make_unique<AcBe>(model.network, model.plan, domains);
}

}  // namespace becc::rt
