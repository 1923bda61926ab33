/* Tells a field's colour standard from its bursts. */
#pragma once

#include "composite/receiver/hsync.h"
#include "composite/signal/standard.h"

/* `lines` are the field's. Returns NULL unless the bursts are clear. */
const SlStandard *sl_identify (const SlScan *scan, const SlSamples *samples, const SlLine *lines);
