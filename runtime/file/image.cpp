#include "runtime/file/image.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <set>
#include <system_error>

#include "becc/becc.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::rt {
namespace {

using format::Section;
using format::Tag;

[[noreturn]] void refuse(const std::string& message) { throw Error(Error::Kind::kInput, message); }

[[noreturn]] void cannot(const std::string& verb) {
  refuse("cannot " + verb + ": " + std::generic_category().message(errno));
}

void read_header(Image& image) {
  const auto magic = std::as_bytes(std::span(format::kMagic));
  if (image.bytes.size() < magic.size() || !std::ranges::equal(image.bytes.first(magic.size()), magic)) {
    refuse("not a .bcsp file (becc compiles an instance into one)");
  }
  if (image.bytes.size() < sizeof image.header) refuse("the file is cut short");
  std::memcpy(&image.header, image.bytes.data(), sizeof image.header);
  if (image.header.version != format::kVersion) {
    refuse("format version " + std::to_string(image.header.version) +
           " is unknown to this release, which reads version " + std::to_string(format::kVersion));
  }
  if (image.header.file_size > image.bytes.size()) refuse("the file is cut short");
  require(image.header.file_size == image.bytes.size(), "nothing after the last section");
  if (image.header.checksum != format::checksum(image.bytes)) refuse("the file is damaged: wrong checksum");
}

template <class Record>
void bind(std::span<const Record>& records, std::span<const std::byte> bytes) {
  require(bytes.size() % sizeof(Record) == 0, "whole records in each section");
  records = {reinterpret_cast<const Record*>(bytes.data()), bytes.size() / sizeof(Record)};
}

/// False for a tag that this release does not know.
bool bind_section(Image& image, Tag tag, std::span<const std::byte> bytes) {
  switch (tag) {
    case Tag::kMeta:
      require(bytes.size() == sizeof image.meta, "one record in META");
      std::memcpy(&image.meta, bytes.data(), sizeof image.meta);
      return true;
    case Tag::kText: bind(image.text, bytes); return true;
    case Tag::kVariables: bind(image.variables, bytes); return true;
    case Tag::kIntervals: bind(image.intervals, bytes); return true;
    case Tag::kSymbols: bind(image.symbols, bytes); return true;
    case Tag::kValues: bind(image.values, bytes); return true;
    case Tag::kNodeSizes: bind(image.node_sizes, bytes); return true;
    case Tag::kEdges: bind(image.edges, bytes); return true;
    case Tag::kMatrices: bind(image.matrices, bytes); return true;
    case Tag::kWords: bind(image.words, bytes); return true;
    case Tag::kLists: bind(image.lists, bytes); return true;
    case Tag::kScopeStarts: bind(image.scope_starts, bytes); return true;
    case Tag::kScopeNodes: bind(image.scope_nodes, bytes); return true;
    case Tag::kArrays: bind(image.arrays, bytes); return true;
    case Tag::kDimensions: bind(image.dimensions, bytes); return true;
    case Tag::kBoundsVariables: bind(image.bounds_variables, bytes); return true;
    case Tag::kViews: bind(image.views, bytes); return true;
    case Tag::kPrimitives: bind(image.primitives, bytes); return true;
    case Tag::kOperands: bind(image.operands, bytes); return true;
    case Tag::kClauseStarts: bind(image.clause_starts, bytes); return true;
    case Tag::kLiterals: bind(image.literals, bytes); return true;
    case Tag::kObjective: bind(image.objectives, bytes); return true;
    case Tag::kWalk: bind(image.walk, bytes); return true;
    case Tag::kTrieLevels: bind(image.trie_levels, bytes); return true;
    case Tag::kMasks: bind(image.masks, bytes); return true;
    case Tag::kChildren: bind(image.children, bytes); return true;
    case Tag::kDetermined: bind(image.determined, bytes); return true;
    case Tag::kLeaves: bind(image.graph.leaves, bytes); return true;
    case Tag::kGates: bind(image.graph.gates, bytes); return true;
    case Tag::kInputs: bind(image.graph.inputs, bytes); return true;
    case Tag::kRules: bind(image.rules, bytes); return true;
    case Tag::kOrigins: bind(image.origins, bytes); return true;
    case Tag::kOneSolution:
      image.keeps_one_solution = true;
      bind(image.symmetry_breakers, bytes);
      return true;
    case Tag::kExtension: bind(image.extension, bytes); return true;
    case Tag::kRelaxed: image.is_relaxed = true; return true;
    case Tag::kSwitched: bind(image.switched, bytes); return true;
    case Tag::kProjection: bind(image.projection.emplace(), bytes); return true;
    case Tag::kRoles: bind(image.roles, bytes); return true;
    case Tag::kPrices: bind(image.prices, bytes); return true;
    case Tag::kRuleTexts: bind(image.rule_texts, bytes); return true;
    case Tag::kProbes: bind(image.probes.emplace(), bytes); return true;
    case Tag::kCells: bind(image.cells, bytes); return true;
  }
  return false;
}

void read_sections(Image& image) {
  uint64_t end = sizeof image.header + uint64_t{image.header.section_count} * sizeof(Section);
  require(end <= image.bytes.size(), "a directory inside the file");
  bind(image.sections, image.bytes.first(end).subspan(sizeof image.header));
  std::set<Tag> known;
  for (const Section& section : image.sections) {
    require(section.offset % format::kAlignment == 0 && section.offset >= end &&
                section.offset <= image.bytes.size() && section.size <= image.bytes.size() - section.offset,
            "aligned sections, in order, inside the file");
    end = section.offset + section.size;
    if (bind_section(image, section.tag, image.bytes.subspan(section.offset, section.size))) {
      require(known.insert(section.tag).second, "each section once");
    } else if ((section.flags & Section::kRequired) != 0) {
      refuse("the file has a required section that this release does not know");
    }
  }
  using enum Tag;
  for (const Tag tag : {kMeta, kText, kVariables, kIntervals, kSymbols, kValues, kNodeSizes, kEdges,
                        kMatrices, kWords, kLists, kScopeStarts, kScopeNodes})
    require(known.contains(tag), "every section");
}

Image open(std::shared_ptr<const void> owner, std::span<const std::byte> bytes) {
  read_parameters_from_environment();
  Image image;
  image.owner = std::move(owner);
  image.bytes = bytes;
  read_header(image);
  read_sections(image);
  validate(image);
  validate_walk(image);
  validate_graph(image);
  validate_product_line(image);
  return image;
}

std::vector<std::byte> read_stream(int descriptor) {
  std::vector<std::byte> bytes;
  std::array<std::byte, 1 << 14> chunk{};
  while (true) {
    const ssize_t got = ::read(descriptor, chunk.data(), chunk.size());
    if (got == 0) return bytes;
    if (got < 0 && errno != EINTR) cannot("read");
    bytes.insert(bytes.end(), chunk.begin(), chunk.begin() + std::max<ssize_t>(got, 0));
  }
}

}  // namespace

void require(bool holds, const char* expected) {
  if (!holds) refuse(std::string("the file is not a valid .bcsp: expected ") + expected);
}

Image Image::map(const std::string& path) {
  int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) cannot("open");
  const std::unique_ptr<int, void (*)(const int*)> closer(&descriptor,
                                                          [](const int* file) { ::close(*file); });
  struct stat status {};
  if (::fstat(descriptor, &status) != 0) cannot("read");
  if (!S_ISREG(status.st_mode) || status.st_size == 0) return copy(read_stream(descriptor));

  const auto size = static_cast<size_t>(status.st_size);
  void* const address = ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE | MAP_POPULATE, descriptor, 0);
  if (address == MAP_FAILED) cannot("map");
  return open(std::shared_ptr<void>(address, [size](void* mapped) { ::munmap(mapped, size); }),
              {static_cast<const std::byte*>(address), size});
}

Image Image::copy(std::span<const std::byte> bytes) {
  const auto memory = std::make_shared<std::vector<std::byte, BlockAlignedAllocator<std::byte>>>();
  memory->reserve(bytes.size());
#if defined(MADV_HUGEPAGE)
  // Faulting in small pages would take several times as long as copying.
  constexpr size_t kHugePage = size_t{2} << 20;
  void* start = memory->data();
  if (size_t room = bytes.size(); std::align(kHugePage, kHugePage, start, room) != nullptr)
    ::madvise(start, room / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
  memory->assign(bytes.begin(), bytes.end());
  return open(memory, *memory);
}

Image Image::within(const Image& outer, std::span<const std::byte> section) {
  return open(outer.owner, section);
}

void Image::require_declared(size_t number, int64_t value) const {
  if (!declares(variable(number), value))
    throw Error(Error::Kind::kUsage, std::to_string(value) + " is not in the domain of " +
                                         std::string(string(variables[number].name)));
}

const format::Variable& Image::variable(size_t number) const {
  if (number >= variables.size())
    throw Error(Error::Kind::kUsage, "there is no variable number " + std::to_string(number));
  return variables[number];
}

bool Image::starts_equation(size_t primitive) const {
  if (primitive + 1 >= primitives.size()) return false;
  const format::Primitive& a = primitives[primitive];
  const format::Primitive& b = primitives[primitive + 1];
  const auto is_plain_sum = [](const format::Primitive& record) {
    return record.kind == format::Primitive::Kind::kLinearLessEqual && record.condition == 0 &&
           record.condition_bound <= 0;
  };
  const auto coefficients = [&](const format::Primitive& sum) {
    return parameters_of(sum).first(sum.operands.count);
  };
  return is_plain_sum(a) && is_plain_sum(b) &&
         std::ranges::equal(operands_of(a), operands_of(b), {}, {}, [](uint32_t view) { return view ^ 1; }) &&
         std::ranges::equal(coefficients(a), coefficients(b)) &&
         parameters_of(a).back() == -parameters_of(b).back();
}

uint32_t Image::mask_bytes() const {
  return format::mask_bytes(std::ranges::max(node_sizes.first(walk.size())));
}

bool Image::declares(const format::Variable& variable, int64_t value) const {
  const auto domain = declared(variable);
  const auto found = std::partition_point(
      domain.begin(), domain.end(), [&](const format::Interval& interval) { return interval.high < value; });
  return found != domain.end() && found->low <= value;
}

}  // namespace becc::rt
