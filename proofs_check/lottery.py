from proofs_check.model import Check

LOTTERY_CLAIMS: dict[str, Check] = {}
DRAW_CLAIMS: dict[str, Check] = {}
