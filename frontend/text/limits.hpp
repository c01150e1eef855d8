// The sizes past which input is refused.
#pragma once

#include <cstddef>

/// What the compiler refuses to attempt. docs/input.md lists these for users.
namespace becc::limits {

constexpr size_t kDecompressedBytes = size_t{400} << 20;
constexpr size_t kNesting = 500;
constexpr size_t kVariables = 2'000'000;
constexpr size_t kVariablesWithAuxiliaries = 5'000'000;
constexpr size_t kListLength = 2'000'000;
constexpr size_t kDomainSize = 10'000'000;

/// For product lines: the cells of a workbook, the files of a feature model, the copies of its formulas that
/// feature cardinalities make, and the decimal values of a variable that a rule defines.
constexpr size_t kWorkbookCells = 20'000'000;
constexpr size_t kImports = 10'000;
constexpr size_t kFormulaCopies = 1'000'000;
constexpr size_t kDefinedValues = 100'000;

/// For lowering: the combinations of values tried for one table, the arcs of one diagram, and the totals.
constexpr size_t kTabulation = 20'000'000;
constexpr size_t kDiagramArcs = 2'000'000;
constexpr size_t kLoweredTables = 3'000'000;
constexpr size_t kLoweringWork = 400'000'000;

constexpr size_t kPrimitives = 5'000'000;  // clauses included
constexpr size_t kPositions = 25'000'000;  // the square of the length of a circuit or a channel

}  // namespace becc::limits
