#include "app/plots/drawing/tickers.hpp"

#include <algorithm>
#include <cmath>

namespace pinna::plots {
namespace {

class FittingTicker final : public QCPAxisTicker {
public:
    FittingTicker(Scale scale, const QCPAxis& drawn, int sharing) : scale_(scale), drawn_(drawn), sharing_(sharing) {}

protected:
    double getTickStep(const QCPRange& range) override {
        const double least = range.size() * 1.4 / labels_that_fit();
        if (scale_ == Scale::degrees && least > 20) return 45 * std::exp2(std::ceil(std::log2(least / 45)));
        const double decade = std::pow(10.0, std::floor(std::log10(least)));
        for (const double digit : {1, 2, 5}) {
            if (digit * decade >= least) return digit * decade;
        }
        return 10 * decade;
    }

    /// 1, 2 and 5 of each decade, or 1 alone; or evenly spaced once the view is zoomed in too far for those.
    QVector<double> createTickVector(double step, const QCPRange& range) override {
        const bool logarithmic = scale_ == Scale::frequency || scale_ == Scale::decades;
        if (!logarithmic || range.upper < 8 * range.lower) {
            return QCPAxisTicker::createTickVector(logarithmic && range.upper > 3 * range.lower ? 2 * step : step,
                                                   range);
        }
        const bool crowded = 3.2 * std::log10(range.upper / range.lower) > 1.5 * labels_that_fit();
        QVector<double> ticks;
        for (int exponent = -6; exponent <= 5; ++exponent) {
            for (const double digit : {1, 2, 5}) {
                if (digit == 1 || !(crowded || scale_ == Scale::decades)) {
                    ticks.push_back(digit * std::pow(10.0, exponent));
                }
            }
        }
        return ticks;
    }

    int getSubTickCount(double /*step*/) override { return 0; }

    QString getTickLabel(double tick, const QLocale& locale, QChar /*format*/, int /*precision*/) override {
        const bool kilo = scale_ == Scale::frequency && tick >= 1000;
        QLocale plain = locale;
        plain.setNumberOptions(QLocale::OmitGroupSeparator);
        const double shown = std::abs(tick) < 1e-12 * drawn_.range().size() ? 0 : tick;
        return plain.toString(kilo ? shown / 1000 : shown, 'g', 8).replace('-', u'−') + (kilo ? "k" : "");
    }

private:
    [[nodiscard]] double labels_that_fit() const {
        const int line = QFontMetrics(drawn_.tickLabelFont()).height();
        const QRect plot = drawn_.parentPlot()->viewport();
        const bool across = drawn_.orientation() == Qt::Horizontal;
        return std::max(2.0, 0.8 * (across ? plot.width() / 3.2 : plot.height() / 1.8) / line / sharing_);
    }

    Scale scale_;
    const QCPAxis& drawn_;
    int sharing_;
};

}  // namespace

QSharedPointer<QCPAxisTicker> ticker_for(const Axis& axis, const QCPAxis& drawn, int sharing) {
    return QSharedPointer<FittingTicker>::create(axis.scale, drawn, sharing);
}

}  // namespace pinna::plots
