"""FinancePy on W1 to W4. Prints a JSON object for each, with its median time and its first result."""

import json
import timeit
from functools import partial

import numpy
from financepy.market.curves.discount_curve_flat import DiscountCurveFlat
from financepy.products.credit.cds import CDS
from financepy.products.credit.cds_basket import CDSBasket
from financepy.products.credit.cds_curve import CDSCurve
from financepy.products.credit.cds_tranche import CDSTranche
from financepy.utils.date import Date

TRADED = Date(20, 3, 2024)
MATURITY = TRADED.add_years(5)
RATES = DiscountCurveFlat(TRADED, 0.03)
RECOVERY, RHO = 0.4, 0.3
INDEX_HAZARDS = numpy.linspace(0.002, 0.03, 125)
SHAPE = {1: 0.6, 2: 0.7, 3: 0.8, 5: 1.0, 7: 1.1, 10: 1.2}


def curve_of(hazard):
    years = numpy.arange(0.0, 11.0, 10.0)
    curve = CDSCurve(TRADED, [], RATES, RECOVERY)
    curve.set_times(years)
    curve.set_qs(numpy.exp(-hazard * years))
    return curve


TEN = [curve_of(hazard) for hazard in numpy.linspace(0.005, 0.05, 10)]
INDEX = [curve_of(hazard) for hazard in INDEX_HAZARDS]
BASKET = CDSBasket(TRADED, MATURITY)
MATRIX = RHO + (1 - RHO) * numpy.eye(len(TEN))


def every_rank():
    loadings = numpy.sqrt([RHO] * len(TEN))
    return [1e4 * BASKET.value_1f_gaussian_homo(TRADED, rank + 1, TEN, loadings, RATES)[3] for rank in range(len(TEN))]


def six_tranches():
    points = [0.0, 0.03, 0.06, 0.09, 0.12, 0.22, 1.0]
    tranches = [CDSTranche(TRADED, MATURITY, *points[j : j + 2]) for j in range(6)]
    return [1e4 * tranche.value_bc(TRADED, INDEX, 0.0, 0.0, RHO, RHO)[3] for tranche in tranches]


def simulate(method, paths, *freedom):
    # A trial is an antithetic pair of paths.
    return [1e4 * method(TRADED, 1, TEN, MATRIX, *freedom, RATES, paths // 2, 1)[2]]


def curves():
    def quotes(hazard):
        spread = float((1 - RECOVERY) * hazard)
        return [CDS(TRADED.add_days(1), f"{years}Y", spread * level) for years, level in SHAPE.items()]

    return [CDSCurve(TRADED, quotes(hazard), RATES, RECOVERY).survival_prob(MATURITY) for hazard in INDEX_HAZARDS[::-1]]


CASES = {
    "W1, default nodes": every_rank,
    "W2, default nodes": six_tranches,
    "W3 Gaussian, 50000 paths": partial(simulate, BASKET.value_gaussian_mc, 50_000),
    "W3 t, 10000 paths": partial(simulate, BASKET.value_student_t_mc, 10_000, 4.0),
    "W4, bootstrap": curves,
}

for case, work in CASES.items():
    # The first run compiles.
    result = float(work()[0])
    seconds = numpy.median(timeit.repeat(work, number=1, repeat=3))
    print(json.dumps({"case": case, "ms": 1000 * seconds, "result": result}), flush=True)
