// The files that make up one problem.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "frontend/text/bytes.hpp"

namespace becc {

enum class SourceFormat { kAuto, kXcsp, kCsv, kUvl, kDimacs, kFlatZinc };
constexpr std::array<std::string_view, 6> kFormatNames = {"auto", "xcsp", "csv", "uvl", "dimacs", "flatzinc"};

struct SourceFile {
  std::string name;
  Bytes bytes;
  bool forbids = false;     // it is a variant table of forbidden rows
  bool is_on_disk = false;  // so the files that it imports may be read
};

/// Only variant tables and their rules come in several files.
struct Source {
  Source() = default;
  Source(Bytes bytes) { files.push_back({"", std::move(bytes)}); }  // NOLINT(*-explicit-*): one nameless file

  std::vector<SourceFile> files;
  SourceFormat format = SourceFormat::kAuto;
};

}  // namespace becc
