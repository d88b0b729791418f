"""Beams, made from the entries of a building file."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

from perfeval.building.details import USUAL_COVER, BeamDetail
from perfeval.building.file.beam_drafts import BeamEnds, lengthened, pieces_to_centres
from perfeval.building.file.joining import joined, pieces_of_members, with_hooped_cuts, without_false_ends
from perfeval.building.file.members import STAND_IN_HOOPS, MemberMaker, inside_wall, lies_within, required
from perfeval.building.file.selection import Draft, Spot
from perfeval.building.file.spec import BeamEntry
from perfeval.building.file.stops import Stops
from perfeval.building.framing import Framing
from perfeval.building.grid import Box, Place, Point
from perfeval.building.identifiers import MemberId, MemberKind
from perfeval.building.model import AXES, Beam, Building, Column, DrawnPiece, Wall
from perfeval.support.errors import InputError
from perfeval.support.messages import term


class BeamMaker:
    """Makes the beams piece by piece, and then joins the pieces. `wall_labels` is `WallMaker.span_labels`."""

    def __init__(self, maker: MemberMaker, wall_labels: Mapping[Spot, str]) -> None:
        self.maker = maker
        self.grid = maker.selection.grid
        self._wall_labels = wall_labels
        self._ends = BeamEnds(maker.spec.beams, self.grid, maker.schedule.named_points)
        self._stop_labels: dict[Point, str] = {}

    def beams(self, walls: list[Wall], verticals: list[Column | Wall]) -> list[Beam]:
        """Make the beams in the pieces that they were drawn in, which `joined` then puts together."""
        stops = Stops(verticals)
        cut = partial(self._cut, stops=stops)
        pieces = self.maker.selection.drafts("beams", self.maker.spec.beams, self._beam_spots, _beam_matches, cut=cut)
        spanning = [piece for piece in pieces if not inside_wall(piece, walls)]
        spanning = self.maker.schedule.applied(
            MemberKind.BEAM, spanning, _beam_matches, self._beam_names(spanning), stops.is_one_span
        )

        def support_of(piece: Draft) -> Column | Wall | None:
            """A wall that was given by its span keeps the beams at the ends of that span."""
            around = stops.around(piece.spot.box, piece.storey)
            return next(
                (v for v in around if Spot(Box(v.centre, v.centre), piece.spot.axis) not in self._wall_labels), None
            )

        inner = [piece for piece in pieces if inside_wall(piece, walls)]
        inner += [piece for piece in spanning if support_of(piece)]
        outer = [piece for piece in spanning if not support_of(piece)]
        chains = pieces_to_centres(outer, inner, support_of)
        used = {id(piece) for chain in chains for piece in chain}
        beams = [self._beam_of(piece, chain) for piece, chain in zip(outer, chains, strict=True)]
        return beams + [self._beam_of(piece, [piece]) for piece in spanning if id(piece) not in used]

    def joined(self, building: Building) -> Building:
        """Give the building with the pieces of each beam made one member, from support to support."""
        design = self.maker.spec.design
        to_be_sized = self.maker.unreinforced if design and design.size else set()
        whole: dict[Beam, Beam] = {}
        for pieces in pieces_of_members(Framing(building), self._ends.source, to_be_sized):
            first = pieces[0]
            whole[first] = first
            if len(pieces) > 1:
                parts = without_false_ends(pieces, self._ends.source)
                beam = joined(with_hooped_cuts(parts, self._ends.source, building.designed is not None))
                if lacks_bars := not self.maker.unreinforced.isdisjoint(pieces):
                    beam = replace(beam, parts=(), end_details=(beam.detail, beam.detail))
                self.maker.unreinforced.difference_update(pieces)
                whole[first] = self.maker.register(beam, self._ends.draft_of(first).whole, lacks_bars)
        beams = tuple(whole[beam] for beam in building.beams if beam in whole)
        return replace(building, beams=beams, unreinforced=frozenset(self.maker.unreinforced))

    def _beam_names(self, pieces: list[Draft]) -> dict[str, Spot]:
        """Name the pieces, and the longer beams that end at a place which no selector can name."""
        spots = list(dict.fromkeys(piece.spot for piece in pieces))
        named = {*self.grid.crossings.values(), *self.grid.extra_points.values()}
        for spot in [spot for spot in spots if not {spot.box.low, spot.box.high} <= named]:
            boxes = [Box.covering((spot.box, other.box)) for other in spots]
            spots += [Spot(box, spot.axis) for box in set(boxes) if box.long_axes == [spot.axis]]
        return {self._beam_label(spot.box): spot for spot in spots}

    def _beam_of(self, outer: Draft, chain: list[Draft]) -> Beam:
        draft = lengthened(outer, chain, self._ends.names_the_end)
        loads = [(piece.whole.get("dead", 0.0), piece.whole.get("live", 0.0)) for piece in chain]
        drawn = [DrawnPiece(self._beam_label(p.spot.box), p.spot.box, w) for p, w in zip(chain, loads, strict=True)]
        beam = self._beam(draft, tuple(drawn) if len(drawn) > 1 else ())
        self._ends.record(draft)
        return beam

    def _beam_spots(self, entry: BeamEntry, place: Place) -> list[Spot]:
        if not entry.size:
            return []
        boxes = [Box(*span) for span in self.grid.spans()]
        if len(place.points) == 2 and not set(place.points) <= set(self.grid.crossings.values()):
            if not place.is_span:
                raise InputError("a beam must run along x or y. Give its two points the same x or the same y.")
            stops = sorted({*place.points, *filter(place.box.holds, self.grid.crossings.values())})
            boxes = [Box(*span) for span in pairwise(stops)]
        spots = [Spot(box, box.long_axes[0]) for box in boxes]
        return [s for s in spots if _beam_matches(place, s) and entry.along in (None, AXES[s.axis or 0])]

    def _beam_label(self, box: Box) -> str:
        return f"{self._label(box.low)}-{self._label(box.high)}"

    def _label(self, point: Point) -> str:
        """Name the end of a beam. Off the grid's crossings, it takes the label of a wall centred there."""
        walls = (self._wall_labels.get(Spot(Box(point, point), axis)) for axis in (0, 1))
        of_wall = None if point in self.grid.crossings.values() else next(filter(None, walls), None)
        return of_wall or self._stop_labels.get(point) or self.grid.label(point)

    def _cut(self, span: Spot, storey: int, stops: Stops) -> list[Spot]:
        """A span becomes two beams where a column or wall stands within it."""
        box = span.box
        axis = span.axis or 0
        supports = stops.along(box, axis, storey)
        for point, vertical in supports.items():
            if point != vertical.centre and point not in self.grid.extra_points.values():
                line = self.grid.line_name(1 - axis, point[1 - axis])
                self._stop_labels[point] = f"{vertical.label}/{line}"
        return [Spot(Box(*ends), axis) for ends in pairwise(sorted({box.low, box.high, *supports}))]

    def _beam(self, draft: Draft, pieces: tuple[DrawnPiece, ...]) -> Beam:
        box = draft.spot.box
        label = self._beam_label(box)
        details: list[BeamDetail] = []
        ends_lack_bars = [
            self.maker.stand_in(end, "top", "bottom", "hoops", hoops=STAND_IN_HOOPS) for end in draft.ends
        ]
        for values, prefix in ((draft.ends[0], ""), (draft.ends[1], ""), (draft.whole, "midspan.")):
            with self.maker.describing(MemberId(MemberKind.BEAM, label, draft.storey), values):
                # A span with bars at its ends alone keeps the lighter of them.
                top, bottom = (
                    values.get(prefix + face) or values.get(face) or (_lighter(draft, face) if prefix else None)
                    for face in ("top", "bottom")
                )
                hoops = values.get("hoops") or (details[0].hoops if prefix else None)
                (size,) = required(values, "size")
                required(values, *(n for n, v in {"top": top, "bottom": bottom, "hoops": hoops}.items() if not v))
                cover = self.maker.cover(values, term("beams"), USUAL_COVER)
                spacing = values.get("middle_spacing")
                assert top and bottom and hoops
                detail = BeamDetail(size[0], size[1], cover, top, bottom, hoops, spacing, *self.maker.materials(values))
                details.append(
                    replace(detail, open_hooks=values.get("hooks") == "90", diagonal=values.get("diagonal", ()))
                )
                self.maker.check_fit(details[-1])
        start, end, span = details
        beam = Beam(
            label,
            draft.storey,
            span.width * span.depth * span.concrete.unit_weight,
            draft.spot.axis or 0,
            (box.low, box.high),
            (draft.ends[0].get("ends") == "pinned", draft.ends[1].get("ends") == "pinned"),
            (start, end),
            span,
            (draft.whole.get("dead", 0.0), draft.whole.get("live", 0.0)),
            pieces,
            end_labels=(self._label(box.low), self._label(box.high)),
        )
        return self.maker.register(beam, draft.whole, any(ends_lack_bars))


def _lighter(draft: Draft, face: str) -> Any:
    return min((end.get(face) for end in draft.ends), key=lambda bars: sum(bar.area for bar in bars))


def _beam_matches(place: Place, spot: Spot) -> bool:
    return spot.box.holds(place.points[0]) if len(place.points) == 1 else lies_within(place, spot)
