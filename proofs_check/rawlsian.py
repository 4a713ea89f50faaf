from proofs_check.model import Check

CLAIMS: dict[str, Check] = {}
