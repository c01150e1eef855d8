// From files to an instance, by whichever reader their names and contents call for.
#pragma once

#include "frontend/instance/instance.hpp"
#include "frontend/text/source.hpp"

namespace becc {

/// XCSP for a name that tells nothing, and `kAuto` for `.txt`, which is a table unless its content is another
/// format's.
SourceFormat format_by_name(const std::string& file);

/// Throws `InputError`.
Instance read_instance(Source source);

}  // namespace becc
