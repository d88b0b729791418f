"""How OpenSees is to tie a model's floors, and to solve its equations."""

from dataclasses import dataclass

from perfeval.engine.opensees import OpenSees


@dataclass(frozen=True)
class Equations:
    """The constraint handler and the solver of one model."""

    constraints: str
    is_wide: bool = False

    def declare(self, ops: OpenSees) -> None:
        ops.constraints(self.constraints)
        ops.numberer("Plain")
        ops.system("ProfileSPD")

    def after_failed_time_step(self, ops: OpenSees) -> None:
        """Make `Transformation` forget the step that failed, or it would shift the tied nodes off their floors."""
        if self.constraints == "Transformation":
            ops.domainChange()
