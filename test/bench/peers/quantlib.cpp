// QuantLib on W1, W2 and W4. Prints a JSON object for each, with its median time and its first result.
#include <ql/quantlib.hpp>

#include <algorithm>
#include <chrono>
#include <iostream>

using namespace QuantLib;

namespace {

const Date TRADED(20, March, 2024);
const Real RECOVERY = 0.4;

template <class Work>
void report(const char* name, Work work) {
  std::vector<double> times;
  Real result = 0;
  while (times.size() < 3) {
    const auto start = std::chrono::steady_clock::now();
    result = work();
    times.push_back(std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
  }
  std::sort(times.begin(), times.end());
  std::cout << R"({"case": ")" << name << R"(", "ms": )" << times[1] << R"(, "result": )" << result << "}\n";
}

struct Ramp {
  Size names;
  Real lowest, highest;
  Real at(Size name) const { return lowest + (highest - lowest) * name / (names - 1); }
};

const Ramp TEN{10, 0.005, 0.05}, INDEX{125, 0.002, 0.03};

Handle<YieldTermStructure> rates() {
  return Handle<YieldTermStructure>(ext::make_shared<FlatForward>(TRADED, 0.03, Actual365Fixed()));
}

Handle<Quote> correlation() { return Handle<Quote>(ext::make_shared<SimpleQuote>(0.3)); }

Schedule fiveYears() {
  return MakeSchedule().from(TRADED).to(TRADED + 5 * Years).withFrequency(Quarterly).withCalendar(WeekendsOnly());
}

ext::shared_ptr<Basket> sliceOf(const Ramp& hazards, Real attach, Real detach) {
  const NorthAmericaCorpDefaultKey key(USDCurrency(), SeniorSec, Period(), 1);
  const auto pool = ext::make_shared<Pool>();
  for (Size name = 0; name < hazards.names; name++) {
    const Handle<DefaultProbabilityTermStructure> curve(
        ext::make_shared<FlatHazardRate>(TRADED, hazards.at(name), Actual365Fixed()));
    pool->add(std::to_string(name), Issuer({{key, curve}}), key);
  }
  return ext::make_shared<Basket>(TRADED, pool->names(), std::vector<Real>(hazards.names, 1e6), pool, attach, detach);
}

template <class Model>
ext::shared_ptr<Model> gaussian(const Ramp& hazards) {
  return ext::make_shared<Model>(correlation(), std::vector<Real>(hazards.names, RECOVERY),
                            LatentModelIntegrationType::GaussianQuadrature, hazards.names,
                            GaussianCopulaPolicy::initTraits());
}

Real everyRank() {
  const auto basket = sliceOf(TEN, 0, 1);
  basket->setLossModel(gaussian<ConstantLossModel<GaussianCopulaPolicy>>(TEN));
  Real spread = 0;
  for (Size rank = TEN.names; rank >= 1; rank--) {
    NthToDefault swap(basket, rank, Protection::Buyer, fiveYears(), 0, 0.01, Actual360(), 1e6 * TEN.names, true);
    swap.setPricingEngine(ext::make_shared<IntegralNtdEngine>(1 * Weeks, rates()));
    spread = swap.fairPremium();
  }
  return 1e4 * spread;
}

template <class MakeModel>
Real sixTranches(MakeModel makeModel) {
  Real spread = 0, detach = 1;
  for (const Real attach : {0.22, 0.12, 0.09, 0.06, 0.03, 0.0}) {
    const auto slice = sliceOf(INDEX, attach, detach);
    slice->setLossModel(makeModel(gaussian<GaussianConstantLossLM>(INDEX)));
    SyntheticCDO tranche(slice, Protection::Buyer, fiveYears(), 0, 0.01, Actual360(), Following);
    tranche.setPricingEngine(ext::make_shared<MidPointCDOEngine>(rates()));
    spread = tranche.fairPremium();
    detach = attach;
  }
  return 1e4 * spread;
}

Real isdaCurves() {
  const std::pair<int, Real> shape[] = {{1, 0.6}, {2, 0.7}, {3, 0.8}, {5, 1}, {7, 1.1}, {10, 1.2}};
  Real survival = 0;
  for (Size name = 0; name < INDEX.names; name++) {
    std::vector<ext::shared_ptr<DefaultProbabilityHelper>> quotes;
    for (const auto& [years, level] : shape) {
      quotes.push_back(ext::make_shared<SpreadCdsHelper>((1 - RECOVERY) * INDEX.at(name) * level, years * Years, 1,
                                                    WeekendsOnly(), Quarterly, Following, DateGeneration::CDS2015,
                                                    Actual360(), RECOVERY, rates(), true, true, Date(),
                                                    Actual360(true), true, CreditDefaultSwap::ISDA));
    }
    const PiecewiseDefaultCurve<HazardRate, BackwardFlat> curve(TRADED, quotes, Actual365Fixed());
    survival = curve.survivalProbability(5.0);
  }
  return survival;
}

}  // namespace

int main() {
  Settings::instance().evaluationDate() = TRADED;
  report("W1, weekly steps", everyRank);
  report("W2, recursive", [] {
    return sixTranches([](auto latent) { return ext::make_shared<RecursiveGaussLossModel>(latent); });
  });
  // The buckets and nodes of QuantLib's own tests.
  report("W2, 200 buckets", [] {
    return sixTranches([](auto latent) { return ext::make_shared<IHGaussPoolLossModel>(latent, 200, 5.0, -5.0, 15); });
  });
  report("W4, ISDA", isdaCurves);
}
