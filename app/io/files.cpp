#include "app/io/files.hpp"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <random>

#include <fmt/core.h>

#include "app/io/platform.hpp"
#include "app/io/text.hpp"

namespace pinna::io {

namespace fs = std::filesystem;

dsp::Error file_error(const Path& path, const char* code, std::string_view cause) {
    return {code, fmt::format("{}: {}", path.string(), cause)};
}

dsp::Error write_error(const Path& path, std::string_view cause) {
    return file_error(path, "write-failed",
                      fmt::format("cannot be written: {}. Check the free space and the permissions.", cause));
}

void require_readable_file(const Path& path) {
    std::error_code ignored;
    const fs::file_status status = fs::status(path, ignored);
    if (status.type() == fs::file_type::not_found) {
        throw file_error(path, "missing-file", "there is no such file. Check the name and the folder.");
    }
    if (fs::is_directory(status)) throw file_error(path, "unreadable-file", "is a folder, and a file is needed.");
    if (!fs::is_regular_file(status) || !std::ifstream(path)) {
        throw file_error(path, "unreadable-file",
                         "cannot be read. Check that it is a plain file, and its permissions.");
    }
}

std::string extension_of(const Path& path) {
    return lower_case(path.extension().string());
}

bool is_within(const Path& path, const Path& folder) {
    std::error_code ignored;
    const Path relative = fs::weakly_canonical(fs::absolute(path), ignored)
                              .lexically_relative(fs::weakly_canonical(fs::absolute(folder), ignored));
    return !relative.empty() && *relative.begin() != "..";
}

void require_different_files(const Path& input, const Path& output) {
    std::error_code missing;
    if (fs::is_regular_file(input, missing) && fs::equivalent(input, output, missing)) {
        throw file_error(output, "write-failed", "is also the input, which would be lost. Choose another name.");
    }
}

PendingFile::PendingFile(const Path& destination)
    : destination_(destination),
      resolved_(writing(destination, [&] { return fs::weakly_canonical(fs::absolute(destination)); })),
      temporary_(resolved_.parent_path() / fmt::format(".pinna-{:08x}.part", std::random_device()())) {
    if (!resolved_.has_filename() || (fs::exists(resolved_) && !fs::is_regular_file(resolved_))) {
        throw file_error(destination, "write-failed", "is a folder or a device. Give the name of a file.");
    }
    if (!fs::is_directory(resolved_.parent_path())) {
        throw file_error(destination, "write-failed", "its folder does not exist. Create it, or choose another.");
    }
}

PendingFile::~PendingFile() {
    std::error_code ignored;
    fs::remove(temporary_, ignored);
}

void PendingFile::commit() {
    writing(destination_, [&] {
        platform::flush_to_disk(temporary_);
        fs::rename(temporary_, resolved_);
        platform::flush_to_disk(resolved_.parent_path());
    });
}

void write_file(const Path& path, std::string_view bytes) {
    PendingFile pending(path);
    std::ofstream stream(pending.temporary(), std::ios::binary);
    stream.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
    stream.close();
    if (!stream) throw write_error(path, std::generic_category().message(errno));
    pending.commit();
}

}  // namespace pinna::io
