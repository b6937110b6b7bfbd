#pragma once

#include "readers/reader.hpp"

namespace x3drender::readers {

/// Fills the document with the statements as they are written. VRML 1.0 has the same grammar, and another meaning.
void parse_classic_grammar(Document& document, ParseContext& context);

}  // namespace x3drender::readers
