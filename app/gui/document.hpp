#pragma once

#include <memory>

#include "app/workflow/analyze.hpp"

namespace pinna::gui {

/// An open measurement or impulse-response file. It never changes, so background work may share it.
struct Document {
    std::shared_ptr<const io::ResponseSet> set;
    workflow::Analysis analysis;
};

}  // namespace pinna::gui
