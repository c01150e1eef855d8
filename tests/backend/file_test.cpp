#include <gtest/gtest.h>
#include <algorithm>

#include "runtime/file/image.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

std::string refusal_of(std::span<const std::byte> bytes) {
  try {
    Problem::from_memory(bytes);
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

std::vector<SectionData> sections_of(const FileImage& file) {
  const rt::Image image = rt::Image::copy(file);
  std::vector<SectionData> sections;
  for (const format::Section& section : image.sections)
    sections.push_back({section.tag, std::span(file).subspan(section.offset, section.size)});
  return sections;
}

FileImage example() { return compile(read_source("examples/paper-example-1.xml"), {.paper = true}); }

TEST(File, TheSameInputGivesTheSameBytes) {
  for (uint64_t seed = 0; seed < 20; ++seed) {
    const FileImage first = compile(any_instance(seed));
    EXPECT_TRUE(first == compile(any_instance(seed))) << seed;
  }
}

TEST(File, EqualMatricesAreStoredOnce) {
  const rt::Image image = rt::Image::copy(compile(xcsp(
      "<array id='x' size='[3]'>0..2</array>",
      extension("x[0] x[1]", "(0,0)(1,1)(2,2)", false) + extension("x[1] x[2]", "(2,2)(1,1)(0,0)", false))));
  EXPECT_EQ(image.edges.size(), 2U);
  EXPECT_EQ(image.matrices.size(), 1U);
}

TEST(File, ARefutedInstanceIsAValidFile) {
  const Problem problem = load(xcsp("<array id='x' size='[2]'>0 1</array>", extension("x[]", "")));
  EXPECT_EQ(problem.name(1), "x[1]");
  EXPECT_TRUE(enumerate(problem).empty());
}

TEST(File, EveryCutAndEveryChangedByteIsRefused) {
  FileImage file = example();
  for (size_t position = 0; position < file.size(); ++position) {
    EXPECT_NE(refusal_of(std::span(file).first(position)), "accepted") << position;
    file[position] ^= std::byte{0x10};
    EXPECT_NE(refusal_of(file), "accepted") << position;
    file[position] ^= std::byte{0x10};
  }
}

TEST(File, WithARepairedChecksumAChangeIsRefusedOrHarmless) {
  Random random(4);
  int refused = 0;
  for (const FileImage& original :
       {example(), compile(wide_domain_instance(1)), compile(read_source("examples/workshop.xml")),
        compile(read_source("tests/fixtures/v1/primitives.xml"), {.lowering = Lowering::kPrimitives}),
        compile(read_source("tests/fixtures/v1/counted.dimacs"), {.wants_one_solution = true})}) {
    for (int round = 0; round < 1000; ++round) {
      FileImage file = original;
      file[random.below(std::min<size_t>(file.size(), round % 2 == 0 ? 2000 : SIZE_MAX))] =
          static_cast<std::byte>(random.bits());
      repair_checksum(file);
      if (refusal_of(file) != "accepted") {
        ++refused;
      } else if (round % 10 < 2) {
        const Problem problem = Problem::from_memory(file);
        Solver solver(problem);
        solver.set_limits({.nodes = 200});
        solver.solve();
        if (problem.sense()) solver.optimize();
      }
    }
  }
  EXPECT_GT(refused, 800);
}

TEST(File, UnknownSectionsAreSkippedOnlyIfOptional) {
  const FileImage file = example();
  std::vector<SectionData> sections = sections_of(file);
  sections.push_back({format::Tag{format::tag("NEWS")}, std::span(file).first(5), 0});
  EXPECT_EQ(enumerate(Problem::from_memory(assemble(sections))).size(), 6U);
  sections.back().flags = format::Section::kRequired;
  EXPECT_EQ(refusal_of(assemble(sections)),
            "the file has a required section that this release does not know");
  sections.pop_back();
  sections.erase(sections.begin());
  EXPECT_EQ(refusal_of(assemble(sections)), "the file is not a valid .bcsp: expected every section");
}

TEST(File, AnExtensionMustBeClausesOfDeclaredValues) {
  const FileImage file =
      compile(xcsp("<var id='x'>0 1</var><var id='y'>1 2</var>", ""), {.wants_one_solution = true});
  const auto with = [&](const std::vector<uint32_t>& words) {
    std::vector<SectionData> sections = sections_of(file);
    sections.push_back(
        {format::Tag::kExtension, std::as_bytes(std::span(words)), format::Section::kRequired});
    return assemble(sections);
  };
  EXPECT_EQ(Solver(Problem::from_memory(with({kNone, 1}))).solve().values, (std::vector<Value>{1, 1}));
  EXPECT_EQ(Solver(Problem::from_memory(with({kNone, 1, 3}))).solve().values, (std::vector<Value>{0, 1}));
  for (const std::vector<uint32_t>& words :
       {std::vector<uint32_t>{kNone}, {kNone, kNone, 1}, {kNone, 2}, {kNone, 4}})
    EXPECT_NE(refusal_of(with(words)).find("in EXTN"), std::string::npos);
}

TEST(File, ALaterVersionIsRefusedByName) {
  FileImage file = example();
  file[offsetof(format::Header, version)] = std::byte{9};
  repair_checksum(file);
  EXPECT_EQ(refusal_of(file), "format version 9 is unknown to this release, which reads version 1");
}

/// These files are never regenerated: every release must open them and find their sources' solutions.
TEST(File, Version1FixturesOpen) {
  for (const std::string name : {"linked", "primitives", "refuted", "sparse", "starred"}) {
    const std::string stem = "tests/fixtures/v1/" + name;
    EXPECT_EQ(enumerate(Problem::load(source_path(stem + ".bcsp"))),
              brute_force(parse(read_source(stem + ".xml"))))
        << name;
  }
}

TEST(File, AFixturesGraphAndRulesOpen) {
  const Problem problem = Problem::load(source_path("tests/fixtures/v1/counted.bcsp"));
  Solver solver(problem);
  EXPECT_EQ(solver.count().solutions.text(),
            std::to_string(brute_force(parse(read_source("tests/fixtures/v1/counted.dimacs"))).size()));
  EXPECT_EQ(solver.statistics().nodes, 0U);
  EXPECT_EQ(solver.rules_against(std::array{problem.assumption("big oven=0"), problem.assumption("fan=0")})
                .rules.at(0)
                .line,
            4U);
}

TEST(File, AChangedGraphIsRefusedOrHarmless) {
  const FileImage original =
      compile(read_source("examples/configurator/bicycle.xml"), {.precount = Precount()});
  const rt::Image image = rt::Image::copy(original);
  const auto first = static_cast<size_t>(
      std::ranges::find(image.sections, format::Tag::kLeaves, &format::Section::tag)->offset);
  Random random(5);
  int refused = 0;
  for (int round = 0; round < 2000; ++round) {
    FileImage file = original;
    file[first + random.below(file.size() - first)] ^= static_cast<std::byte>(1 << random.below(3));
    repair_checksum(file);
    if (refusal_of(file) != "accepted") {
      ++refused;
      continue;
    }
    Solver solver(Problem::from_memory(file));
    EXPECT_FALSE(solver.value_counts().of(0).empty());
    EXPECT_EQ(solver.sample(1, [](std::span<const Value> /*values*/) { return false; }),
              Status::kSatisfiable);
    EXPECT_TRUE(solver.cheapest({}).is_proved());
  }
  EXPECT_GT(refused, 1500);
}

}  // namespace
}  // namespace becc::test
