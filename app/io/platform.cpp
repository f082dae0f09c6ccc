#include "app/io/platform.hpp"

#include <cerrno>
#include <csignal>
#include <mutex>
#include <system_error>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace pinna::io::platform {
namespace {

std::atomic<bool> interrupted = false;
std::mutex mute_mutex;
int mutes = 0;

extern "C" void note_interrupt(int /*signal*/) {
    interrupted = true;
}

}  // namespace

void flush_to_disk(const std::filesystem::path& path) {
    const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
    const int failure = descriptor >= 0 && ::fsync(descriptor) == 0 ? 0 : errno;
    if (descriptor >= 0) ::close(descriptor);
    // Some file systems cannot flush a folder, and say so with EINVAL.
    if (failure != 0 && failure != EINVAL) throw std::system_error(failure, std::generic_category());
}

// On a file system without locks the claim is granted: better unguarded than unusable.
FolderLock::FolderLock(const std::filesystem::path& folder)
    : descriptor_(::open(folder.c_str(), O_RDONLY | O_CLOEXEC)),
      held_by_another_(descriptor_ >= 0 && ::flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {}

FolderLock::~FolderLock() {
    if (descriptor_ >= 0) ::close(descriptor_);
}

std::FILE* error_stream() {
    static std::FILE* const stream = [] {
        const int copy = ::fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 3);
        std::FILE* opened = copy >= 0 ? ::fdopen(copy, "w") : nullptr;
        return opened != nullptr ? opened : stderr;
    }();
    return stream;
}

StderrMute::StderrMute() {
    const std::scoped_lock lock(mute_mutex);
    if (mutes++ > 0 || error_stream() == stderr) return;
    const int nowhere = ::open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (nowhere < 0) return;
    ::dup2(nowhere, STDERR_FILENO);
    ::close(nowhere);
}

StderrMute::~StderrMute() {
    const std::scoped_lock lock(mute_mutex);
    if (--mutes == 0) ::dup2(::fileno(error_stream()), STDERR_FILENO);
}

void reuse_large_allocations() {
#ifdef __GLIBC__
    ::mallopt(M_MMAP_THRESHOLD, 32 << 20);
    ::mallopt(M_TRIM_THRESHOLD, 128 << 20);
#endif
}

std::optional<int> terminal_columns() {
    const int descriptor = ::fileno(error_stream());
    if (::isatty(descriptor) == 0) return std::nullopt;
    winsize size{};
    return ::ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

const std::atomic<bool>& catch_interrupts() {
    struct sigaction action{};
    action.sa_handler = note_interrupt;
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        struct sigaction before{};
        ::sigaction(signal, nullptr, &before);
        const bool under_nohup = signal == SIGHUP && before.sa_handler == SIG_IGN;
        if (!under_nohup) ::sigaction(signal, &action, nullptr);
    }
    return interrupted;
}

}  // namespace pinna::io::platform
