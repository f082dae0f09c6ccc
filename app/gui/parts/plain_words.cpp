#include "app/gui/parts/plain_words.hpp"

#include <QRegularExpression>
#include <array>

#include "app/gui/parts/qt_text.hpp"
#include "app/workflow/measuring/record.hpp"

namespace pinna::gui {

QString plain_words(const std::string& message) {
    // The longer of two that overlap comes first.
    constexpr std::array<std::pair<const char*, const char*>, 27> wordings{{
        {" (--gap)", ""},
        {"or give --inputs the other way round", "or swap the ears' inputs"},
        {"give --inputs 1", "choose none for the right ear"},
        {"give --inputs", "choose the ears' inputs"},
        {"With --input, choose", "Choose"},
        {"With --output, choose", "Choose"},
        {" with --input, or other channels with --inputs", ", or other channels"},
        {" with --output, or other channels with --outputs", ", or other channels"},
        {" from `pinna devices`", ""},
        {"`pinna demo`", "the simulated room"},
        {"made by `pinna record`, `deconvolve`, `import` or `demo`", "that Pinna made"},
        {"Try --rate", "Try a rate of"},
        {"Add to it with --append, or choose", "Choose"},
        {" with --append", " into the same folder"},
        {"or give --mirror to take the opposite one, or --fill to take the nearest speaker", "or let others stand in"},
        {"or give --fill to take the nearest speaker", "or let others stand in"},
        {"with --swap-ears", "with the ears swapped"},
        {"Name them with --speakers", "Name them"},
        {"name them with --speakers in `pinna import` or `analyze`", "import it and name them"},
        {"with --speakers in another order", "with the speakers in another order"},
        {"give it to `pinna deconvolve`", "import it as a recording"},
        {"with --headphones", "as headphones"},
        {" Run `pinna recompute`, or deconvolve", " Import"},
        {"with --speakers to name", "and name"},
        {"give --speakers", "name the speakers"},
        {"--speakers", "speakers"},
        {"--takes", "takes"},
    }};
    QString text = to_qt(message).section(workflow::recovery_heading, 0, 0);
    for (const auto& [flag, words] : wordings) text.replace(flag, words);
    // Messages follow a prefix on the command line; here they start a sentence, unless they start with a path.
    if (text.section(' ', 0, 0).contains(QRegularExpression("[/:.]"))) return text;
    return text.left(1).toUpper() + text.mid(1);
}

}  // namespace pinna::gui
