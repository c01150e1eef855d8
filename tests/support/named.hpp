// Sources with file names, and their solutions as text.
#pragma once

#include "tests/support/support.hpp"

namespace becc::test {

/// A name and a content each. A name that starts with `no-` is a file of forbidden rows.
using Files = std::vector<std::pair<std::string, std::string>>;

Source source_of(const Files& files);
Problem load_files(const Files& files, const CompileOptions& options = {});

/// Each solution as `name=value|name=value`, by the runtime. Fails the test if the definitions give others.
std::set<std::string> products_of(const Files& files);

/// `kind:file:line: message` of the error that compiling them gives, or "no error".
std::string error_in(const Files& files);

/// Clauses of one to four literals, among them some squares of alternatives.
std::string random_dimacs(uint64_t seed);

}  // namespace becc::test
