// Writing, compiling and solving small instances in tests.
#pragma once

#include <array>
#include <set>
#include <string>
#include <vector>

#include "backend/emit.hpp"
#include "becc/becc.hpp"
#include "frontend/text/error.hpp"
#include "passes/pipeline.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::test {

/// The values of the constrained variables, in order of declaration.
using Solution = std::vector<Value>;
using Solutions = std::set<Solution>;

/// Every encoding with every propagator that it fits.
constexpr std::array<std::pair<Encoding, Propagation>, 15> kPairings = {{
    {Encoding::kBipartite, Propagation::kAcBe},
    {Encoding::kBipartite, Propagation::kAc3Bit},
    {Encoding::kHidden, Propagation::kHtac},
    {Encoding::kHidden, Propagation::kAc3Bit},
    {Encoding::kDual, Propagation::kAc3Bit},
    {Encoding::kDouble, Propagation::kAc3Bit},
    {Encoding::kTable, Propagation::kCompactTable},
    {Encoding::kTable, Propagation::kStrBit},
    {Encoding::kTable, Propagation::kStr2},
    {Encoding::kTable, Propagation::kPwCt},
    {Encoding::kHidden, Propagation::kHac},
    {Encoding::kDual, Propagation::kPwAc},
    {Encoding::kDouble, Propagation::kPwAc},
    {Encoding::kDiagram, Propagation::kCompactDiagram},
    {Encoding::kSmartDiagram, Propagation::kCompactDiagram},
}};

/// An XCSP3 file with the variables on line 2 and the constraints from line 3.
std::string xcsp(const std::string& variables, const std::string& constraints);
std::string extension(const std::string& scope, const std::string& tuples, bool supports = true);

std::string with_objective(std::string text, const std::string& goals, const std::string& attributes = "");

std::string source_path(const std::string& relative);
std::string read_source(const std::string& relative);

/// How many seeds a property test tries: the usual number, or $BECC_SEEDS for a long run.
uint64_t seed_count(uint64_t usual);

/// Sets parameters until the end of the scope.
class ScopedParameters {
 public:
  explicit ScopedParameters(const std::string& settings) {
    read_parameters_from_environment();
    before_ = params;
    set_parameters(settings);
  }
  ScopedParameters(const ScopedParameters&) = delete;
  ScopedParameters& operator=(const ScopedParameters&) = delete;
  ~ScopedParameters() { params = before_; }

 private:
  Parameters before_;
};

Instance parse(const std::string& text);
/// Verifies the IR after each pass.
FileImage compile(const std::string& text, const CompileOptions& options = {});
void repair_checksum(FileImage& file);
Problem load(const std::string& text, const CompileOptions& options = {});

/// By plain backtracking over the constraints' definitions.
Solutions brute_force(const Instance& instance);
/// By plain backtracking over the unit's current IR.
Solutions brute_force(const Unit& unit);
/// By the runtime. Fails the test if a solution comes twice.
Solutions enumerate(const Problem& problem, const SolverOptions& options = {});

/// `kind:line: message` of the error that compiling the text gives, or "no error".
std::string error_of(const std::string& text, const CompileOptions& options = {});

}  // namespace becc::test
