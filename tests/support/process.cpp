#include "tests/support/process.hpp"

#include <array>
#include <csignal>
#include <cstdlib>
#include <stdexcept>
#include <thread>

#include <fcntl.h>
#include <nlohmann/json.hpp>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "app/io/text/text.hpp"

namespace pinna::test {
namespace {

std::string read_available(int descriptor) {
    std::string text;
    std::array<char, 4096> buffer{};
    for (ssize_t count = 0; (count = ::read(descriptor, buffer.data(), buffer.size())) > 0;) {
        text.append(buffer.data(), count);
    }
    return text;
}

std::string read_from_start(std::FILE* file) {
    ::lseek(::fileno(file), 0, SEEK_SET);
    return read_available(::fileno(file));
}

bool holds_within(std::chrono::seconds limit, const std::function<bool()>& holds) {
    const auto deadline = std::chrono::steady_clock::now() + limit;
    while (!holds()) {
        if (std::chrono::steady_clock::now() > deadline) return false;
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    return true;
}

}  // namespace

Process::Process(const Words& command, bool terminal) : out_(std::tmpfile()), err_(std::tmpfile()) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, ::fileno(out_), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ::fileno(err_), STDERR_FILENO);
    if (terminal) {
        terminal_ = ::posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
        ::grantpt(terminal_);
        ::unlockpt(terminal_);
        posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, ::ptsname(terminal_), O_WRONLY | O_NOCTTY, 0);
    }
    Words words = command;
    std::vector<char*> argv;
    for (std::string& word : words) argv.push_back(word.data());
    argv.push_back(nullptr);
    const int failure = ::posix_spawnp(&pid_, argv[0], &actions, nullptr, argv.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (failure != 0) throw std::runtime_error("cannot start " + command.front());
}

Process::~Process() {
    if (pid_ != 0) {
        signal(SIGKILL);
        ::waitpid(pid_, nullptr, 0);
    }
    if (terminal_ >= 0) ::close(terminal_);
    std::fclose(out_);
    std::fclose(err_);
}

void Process::signal(int number) const {
    if (pid_ != 0) ::kill(pid_, number);
}

Outcome Process::wait(std::chrono::seconds deadline) {
    int status = 0;
    rusage usage{};
    std::string on_terminal;
    const bool ended = holds_within(deadline, [&] {
        const bool gone = ::wait4(pid_, &status, WNOHANG, &usage) == pid_;
        if (terminal_ >= 0) on_terminal += read_available(terminal_);
        return gone;
    });
    if (!ended) throw std::runtime_error("the process hangs");
    pid_ = 0;
    return {.status = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
            .out = read_from_start(out_),
            .err = read_from_start(err_) + on_terminal,
            .peak_megabytes = static_cast<double>(usage.ru_maxrss) / 1024};
}

Words pinna_command(const std::string& arguments, const Words& more) {
    Words command = io::split(arguments, ' ');
    command.insert(command.begin(), PINNA_PROGRAM);
    command.insert(command.end(), more.begin(), more.end());
    return command;
}

Words with_fault(const std::string& setting, Words command) {
    command.insert(command.begin(),
                   {"env", "LD_PRELOAD=" PINNA_FAULT_INJECTOR, "ASAN_OPTIONS=verify_asan_link_order=0", setting});
    return command;
}

Outcome run_pinna(const std::string& arguments, const Words& more) {
    return Process(pinna_command(arguments, more)).wait();
}

nlohmann::json pinna_json(const std::string& arguments, const Words& more) {
    Words with_json = more;
    with_json.emplace_back("--json");
    const Outcome outcome = run_pinna(arguments, with_json);
    if (outcome.status != 0 || !outcome.err.empty()) {
        throw std::runtime_error("pinna " + arguments + ": " + outcome.err);
    }
    return nlohmann::json::parse(outcome.out);
}

bool eventually(const std::function<bool()>& holds) {
    return holds_within(std::chrono::seconds(30), holds);
}

}  // namespace pinna::test
