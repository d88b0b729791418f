"""The former place of `undamaged_strength`."""

from perfeval.engine.failure.shear_strength import undamaged_strength as undamaged_strength
