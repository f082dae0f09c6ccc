// Reading and writing PNG and JPEG.
#pragma once

#include <string>
#include <vector>

#include "app/io/files.hpp"
#include "dsp/kernel/lens_blur.hpp"

namespace pinna::io {

struct Image {
    dsp::Picture picture;
    /// The colour space, as an ICC profile. Empty if the file names none.
    std::string profile;
    std::vector<dsp::Warning> warnings;
};

/// A PNG or JPEG under any name, turned upright as its EXIF data says. One of over 100 megapixels is refused from its
/// header. Fewer than 8 bits become 8, and grey with alpha becomes colour.
Image read_image(const Path& path);

/// Refuses a name that is not of a PNG or JPEG, or a JPEG that could not hold the picture.
void require_writable_as(const Path& path, const dsp::Picture& picture);

/// Writes atomically. No metadata but the profile is written: a camera's thumbnail would show the sharp picture.
void write_image(const Path& path, const Image& image);

}  // namespace pinna::io
