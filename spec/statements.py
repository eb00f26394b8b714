"""The paper's numbered statements. Checks, proofs and reports all hang on these."""

from enum import Enum


class Statement(Enum):
    """The name gives a statement's id, and the value is its number in the paper."""

    MAIN_RESULT = "Theorem 1.1"
    MIXED_APPROXIMATION = "Definition 2.1"

    VERIFIED_ALGORITHM = "Theorem 3.1"
    SUCCESSFUL_EXECUTION = "Remark 3.2"
    LOG_PASS = "Claim 3.3"
    SEGMENTATION = "Lemma 3.1"
    INFORMAL_CONCENTRATION = "Lemma 3.2"
    ONE_PASS = "Claim 3.4"
    SQUARED_ERROR = "Remark 3.5"
    ONE_PASS_FAILURE = "Corollary 3.6"

    P_PASS = "Theorem 4.1"
    SPACE_WITH_FEW_TRIANGLES = "Remark 4.2"
    EARLY_TERMINATION = "Remark 4.3"
    ONE_SIDED_SCALING = "Remark 4.4"
    CONCENTRATION = "Lemma 4.1"
    RELATIVE_CONCENTRATION = "Remark 4.5"
    ORACLE_GUARANTEES = "Lemma 4.2"
    ROUND_SUCCESS = "Lemma 4.3"
    HEAVY_ESTIMATE = "Lemma 4.4"
    HEAVY_AND_LIGHT_EXIT = "Lemma 4.5"
    GUESS_MATCHES_LIGHT = "Corollary 4.6"
    FEW_LIGHT_TRIANGLES = "Corollary 4.7"
    HEAVY_ONLY_EXIT = "Lemma 4.6"
    P_PASS_CORRECTNESS = "Theorem 4.8"
    NON_TERMINATION = "Lemma 4.7"
    ROUND_SPACE = "Lemma 4.8"
    P_PASS_SPACE = "Lemma 4.9"
    LOGLOG_PASS = "Theorem 4.9"

    RANDOM_PARTITION_MODEL = "Definition 5.1"
    TRIANGLE_TESTING = "Definition 5.2"
    TESTING_LOWER_BOUND = "Theorem 5.3"
    TOLERANT_TESTING = "Lemma 5.1"
    STREAM_LOWER_BOUND = "Theorem 5.4"

    VERIFIED_SPACE = "Theorem A.1"
    VERIFIED_ORACLE = "Lemma A.1"
    MISSING_HEAVY_EDGES = "Lemma A.2"
    LIGHT_TRIANGLES = "Lemma A.3"
    HEAVY_TRIANGLES = "Lemma A.4"

    @property
    def id(self) -> str:
        return self.name.lower().replace("_", "-")

    @property
    def number(self) -> str:
        return self.value
