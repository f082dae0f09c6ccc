// The ticks and labels of axes.
#pragma once

#include <qcustomplot.h>

#include "app/plots/chart.hpp"

namespace pinna::plots {

/// Ticks as audio people read them, and as many as fit along `drawn`, which must outlive the result.
/// `sharing` is how many panels lie along the plot in its direction.
QSharedPointer<QCPAxisTicker> ticker_for(const Axis& axis, const QCPAxis& drawn, int sharing);

}  // namespace pinna::plots
