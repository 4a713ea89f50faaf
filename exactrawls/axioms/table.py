"""The axioms by name. A line here makes one known to the commands and the search."""

from collections.abc import Mapping
from types import MappingProxyType

from exactrawls.axioms.axiom import Axiom
from exactrawls.axioms.of_assignment import (
    envy,
    even_handedness,
    ex_post_efficiency,
    min_max_rank,
    rank_efficiency,
    rawlsian,
    sd_efficiency,
)
from exactrawls.axioms.of_rule import (
    consistency,
    invariance,
    non_bossiness,
    strategyproofness,
    swap_monotonicity,
    symmetry,
)
from exactrawls.model.errors import InputError
from exactrawls.text.messages import quoted, suggestion

AXIOMS: Mapping[str, Axiom] = MappingProxyType(
    {
        "rawlsian": rawlsian.RAWLSIAN,
        "min-max-rank": min_max_rank.MIN_MAX_RANK,
        "sd-efficiency": sd_efficiency.SD_EFFICIENCY,
        "sd-pairwise-efficiency": envy.SD_PAIRWISE_EFFICIENCY,
        "rank-efficiency": rank_efficiency.RANK_EFFICIENCY,
        "ex-post-efficiency": ex_post_efficiency.EX_POST_EFFICIENCY,
        "sd-envy-freeness": envy.SD_ENVY_FREENESS,
        "weak-sd-envy-freeness": envy.WEAK_SD_ENVY_FREENESS,
        "equal-treatment-of-equals": envy.EQUAL_TREATMENT_OF_EQUALS,
        "even-handedness": even_handedness.EVEN_HANDEDNESS,
        "anonymity": symmetry.ANONYMITY,
        "neutrality": symmetry.NEUTRALITY,
        "sd-strategyproofness": strategyproofness.SD_STRATEGYPROOFNESS,
        "weak-sd-strategyproofness": strategyproofness.WEAK_SD_STRATEGYPROOFNESS,
        "swap-monotonicity": swap_monotonicity.SWAP_MONOTONICITY,
        "upper-invariance": invariance.UPPER_INVARIANCE,
        "lower-invariance": invariance.LOWER_INVARIANCE,
        "group-lower-invariance": invariance.GROUP_LOWER_INVARIANCE,
        "non-bossiness": non_bossiness.NON_BOSSINESS,
        "welfare-non-bossiness": non_bossiness.WELFARE_NON_BOSSINESS,
        "consistency": consistency.CONSISTENCY,
    }
)


def axiom_named(name: str) -> Axiom:
    if not isinstance(name, str) or name not in AXIOMS:
        close = suggestion(name, AXIOMS) if isinstance(name, str) else ""
        raise InputError(f"there is no axiom {quoted(name)}{close}; `exactrawls axioms` lists them all")
    return AXIOMS[name]
