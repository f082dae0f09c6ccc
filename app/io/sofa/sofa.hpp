// Reading and writing SOFA, the format of AES69.
#pragma once

#include "app/io/measurement/response_set.hpp"

namespace pinna::io {

/// By its first bytes, which are those of any HDF5 file.
bool is_sofa(const Path& path);

/// Any convention that holds impulse responses of one or two receivers. Each measurement and emitter gives one
/// response, with its delays applied, and with its direction as the listener sees it.
ResponseSet read_sofa(const Path& path);

/// Writes a SimpleFreeFieldHRIR file, the one convention that libmysofa loads. The responses must be ear pairs of
/// one length, each with its speaker.
void write_sofa(const PendingFile& pending, const ResponseSet& set);

}  // namespace pinna::io
