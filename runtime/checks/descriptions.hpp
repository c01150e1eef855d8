// Nodes, clauses and constraints in words, for the message of a failed check.
#pragma once

#include <string>

#include "runtime/file/model.hpp"
#include "runtime/learning/clause_database.hpp"

namespace becc::rt {

std::string describe_node(const Model& model, Node node);
std::string describe_clause(const Model& model, std::span<const Literal> clause);
/// Of a clause, or after those a source constraint. Empty unless the file has it.
std::string describe_origin(const Image& image, size_t position);
/// With its origin in the source, if the file has that.
std::string describe_reason(const Model& model, Reason reason);

}  // namespace becc::rt
