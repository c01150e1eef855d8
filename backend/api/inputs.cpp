#include <system_error>

#include "backend/api/compilation.hpp"
#include "backend/atomic_file.hpp"

namespace becc::compiler {
namespace {

static_assert(static_cast<int>(Format::kFlatZinc) == static_cast<int>(SourceFormat::kFlatZinc));

Bytes bytes_of(const Input& input) {
  if (input.text) return Bytes::copy_of(*input.text);
  // Standard input belongs to the host.
  return in_file(input.name, [&] { return Bytes::read(input.name == "-" ? "./-" : input.name); });
}

}  // namespace

std::string Diagnostic::text() const {
  const std::string place = file + (line == 0 ? "" : (file.empty() ? "line " : ":") + std::to_string(line));
  return place.empty() ? message : place + ": " + message;
}

Problem compile(const std::vector<Input>& inputs, const Options& options) {
  if (inputs.empty()) throw Error(Error::Kind::kUsage, "there is nothing to compile");
  const auto read = [&] {
    Source source;
    source.format = static_cast<SourceFormat>(options.format);
    source.files.reserve(inputs.size());
    for (const Input& input : inputs)
      source.files.push_back({input.name, bytes_of(input), input.forbids, !input.text});
    return Unit{{}, std::move(source)};
  };
  return api::compile_unit(read, options);
}

Problem compile_file(const std::string& path, const Options& options) {
  return compile({Input{path}}, options);
}

Problem compile_text(std::string text, const Options& options) {
  std::vector<Input> inputs;
  inputs.push_back({"<text>", std::move(text)});  // a braced list would copy the text
  return compile(inputs, options);
}

void save(const Problem& problem, const std::string& path) try {
  write_atomically(path, problem.bytes());
} catch (const std::system_error& error) {
  throw std::system_error(error.code(), path + ": cannot write");
}

}  // namespace becc::compiler
