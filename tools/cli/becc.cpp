#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <iostream>

#include "backend/atomic_file.hpp"
#include "tools/cli/check_flags.hpp"
#include "tools/cli/compile_command.hpp"
#include "tools/cli/parameter_flags.hpp"
#include "tools/cli/source_flags.hpp"

namespace {

/// Whether the path names the file behind that descriptor. A device has no contents to lose.
bool is_file_of(int descriptor, const std::string& path) {
  struct stat open {};
  struct stat named {};
  return ::fstat(descriptor, &open) == 0 && ::stat(path.c_str(), &named) == 0 && !S_ISCHR(open.st_mode) &&
         open.st_dev == named.st_dev && open.st_ino == named.st_ino;
}

bool overwrites(const std::string& input, const std::string& output) {
  std::error_code missing;
  if (output == "-") return input != "-" && is_file_of(STDOUT_FILENO, input);
  return input == "-" ? is_file_of(STDIN_FILENO, output)
                      : std::filesystem::equivalent(input, output, missing);
}

}  // namespace

int main(int argc, char** argv) {
  using namespace becc::cli;
  CommandLine command(
      "becc",
      "becc INSTANCE... -o FILE.bcsp [options]\n\n"
      "Compiles an XCSP, FlatZinc, UVL or DIMACS file, or variant tables in CSV or a workbook, for berun. "
      "INSTANCE may be compressed, or - for standard input.");
  command.add_option("output,o", "FILE", "the .bcsp file to write; - is standard output");
  command.add_switch("paper", "keep to the algorithms of Wang and Yap (IJCAI 2020)");
  command.add_switch("stats", "print the time and sizes after each pass");
  add_compile_flags(command);
  command.add_option("count-memory", "SIZE", "for --precount: MiB, or as 512M (default 4G)");
  add_parameter_flags(command);
  add_check_flags(command);
  return command.run(argc, argv, [&] {
    if (answer_parameter_flags(command)) return kAnswered;
    if (command.has("list-passes")) {
      list_passes(command);
      return kAnswered;
    }
    const std::vector<std::string> inputs = source_files(command);
    const std::optional<std::string> output = command.text("output");
    const bool prints = command.has("stats") || (command.has("dump-after") && !command.has("dump-dir"));
    if (!output && !prints && !command.has("dump-after")) throw UsageError("no output file: give -o FILE");
    if (output && prints && (output == "-" || is_file_of(STDOUT_FILENO, *output)))
      throw UsageError("-o " + *output + " cannot share standard output with --stats or dumps");
    const auto is_overwritten = [&](const std::string& input) {
      return output && overwrites(input, *output);
    };
    if (std::ranges::any_of(inputs, is_overwritten) ||
        std::ranges::any_of(command.texts("forbidden"), is_overwritten))
      throw UsageError("the output would overwrite the input");

    const becc::FileImage file = compile(command, inputs);
    if (output == "-") {
      std::cout.write(reinterpret_cast<const char*>(file.data()), std::ssize(file));
    } else if (output) {
      command.blame(*output);
      becc::write_atomically(*output, file);
    }
    return kAnswered;
  });
}
