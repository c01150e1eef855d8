#include "tools/cli/source_flags.hpp"

#include "frontend/read.hpp"

namespace becc::cli {
namespace {

SourceFormat chosen_format(const CommandLine& command) {
  return command.choice<SourceFormat>("format", {kFormatNames.begin(), kFormatNames.end()});
}

}  // namespace

void add_source_flags(CommandLine& command) {
  command.add_option("format", "NAME", "auto, xcsp, csv, uvl, dimacs or flatzinc");
  command.add_repeatable("forbidden", "FILE", "a variant table of forbidden rows; may be repeated");
}

bool names_a_table(const CommandLine& command, const std::string& file) {
  const SourceFormat chosen = chosen_format(command);
  const SourceFormat format = chosen == SourceFormat::kAuto ? format_by_name(file) : chosen;
  return format == SourceFormat::kCsv || format == SourceFormat::kAuto;
}

std::vector<std::string> source_files(const CommandLine& command) {
  if (command.has_files_around("forbidden"))
    throw UsageError("--forbidden takes one file; repeat it for each, after the other files");
  const std::vector<std::string> files = command.files(command.has("forbidden") ? 0 : 1, SIZE_MAX);
  return files.empty() || names_a_table(command, files.front()) ? files : command.files(1, 1);
}

Source read_source(CommandLine& command, const std::vector<std::string>& files) {
  Source source;
  source.format = chosen_format(command);
  const auto add = [&](const std::string& file, bool forbids) {
    command.blame(file);
    source.files.push_back({file == "-" ? "<stdin>" : file, Bytes::read(file), forbids, file != "-"});
  };
  for (const std::string& file : files) add(file, false);
  for (const std::string& file : command.texts("forbidden")) add(file, true);
  command.blame(source.files.front().name);
  return source;
}

}  // namespace becc::cli
