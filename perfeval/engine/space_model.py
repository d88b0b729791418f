"""A 3D structure in OpenSees. An element's local z is the normal of its first plane, so it bends there as in 2D."""

from functools import cached_property

import numpy as np

from perfeval.building.grid import snap
from perfeval.building.model import Beam
from perfeval.engine.model import Model
from perfeval.engine.structure import Space
from perfeval.structure.mesh import Node

TWIST_RESTRAINT = 1e8
"""The spring that keeps a floor from twisting, over its inertia. OpenSees cannot fix a dof that has a handle."""


class SpaceModel(Model):
    """A 3D model, in which the nodes of each floor are tied to a rigid diaphragm."""

    DIMENSIONS = 3
    CONSTRAINTS = "Transformation"

    @property
    def _space(self) -> Space:
        assert self.structure.space
        return self.structure.space

    @cached_property
    def _nodes(self) -> dict[Node, int]:
        """The tag of each node."""
        return {}

    @cached_property
    def _beam_nodes(self) -> dict[tuple[Node, int], int]:
        """The tag of the node at which the beams along an axis meet, in each joint that has a spring in that plane."""
        planes = ((own.element.nodes[1], *plane) for own in self._space.elements for plane in own.planes.items())
        return {(node, axis): 0 for node, axis, model in planes if model.joint}

    @cached_property
    def _turning(self) -> set[tuple[Node, int]]:
        """The nodes at which some element carries a moment, each with the axis of that element's plane."""
        return {
            (node, axis)
            for own in self._space.elements
            for side, node in enumerate(own.element.nodes)
            for axis, model in own.planes.items()
            if model.is_fixed(side)
        }

    def _add_level(self, level: int) -> None:
        ops = self.ops
        elevation = float(self.structure.elevations[level])
        on_floor = []
        for node, load in self._space.loads.items():
            if node.level == level:
                free = (not load.is_carried, (node, 1) in self._turning, (node, 0) in self._turning)
                components = (0.0, 0.0, -load.force, load.moments[1], -load.moments[0], 0.0)
                point = (*map(snap, node.point), elevation)
                self._nodes[node] = self._add_node(level, point, free, components)
                on_floor.append(self._nodes[node])
                for axis in (axis for axis in (0, 1) if (node, axis) in self._beam_nodes):
                    self._beam_nodes[node, axis] = self._add_node(level, point, (True, axis == 1, axis == 0), [0.0] * 6)
                    on_floor.append(self._beam_nodes[node, axis])
        if level:
            floor = self._definitions.new_tag()
            floors = self._space.floors
            x, y, turning = self.structure.inertia[3 * level - 3 : 3 * level].tolist()
            ops.node(floor, *floors.centres[level - 1].tolist(), elevation, "-mass", x, y, 0.0, 0.0, 0.0, turning)
            ops.fix(floor, 0, 0, 1, 1, 1, 0)
            ops.rigidDiaphragm(3, floor, *on_floor)
            for dof in (1, 2, 6):
                self.dofs.append((floor, dof))
                self._handles.append(self._scalar_node())
                ops.equalDOF_Mixed(floor, self._handles[-1], 1, dof, 1)
            if level <= floors.restrained:
                self._add_springs(self._handles[-1:], np.array([[TWIST_RESTRAINT * turning]]))

    def _add_elements(self) -> None:
        define = self._definitions
        tags = {}
        for own in self._space.elements:
            of_beams = self._beam_nodes if isinstance(own.element.member, Beam) else {}
            nodes = [of_beams.get((node, own.axis), self._nodes[node]) for node in own.element.nodes]
            start, end = own.offsets
            transformation = define.transformation(*own.element.normal, "-jntOffset", *map(float, start + end))
            tags[own.element] = own.model.kind.build_in_space(define, own, nodes, transformation)
        for index, (line, _, element) in enumerate(self.structure.elements):
            self._add_readings(tags[element.source.element], line, element)
            if element.model.joint:
                head = element.source.element.nodes[1]
                self._add_joint(index, (self._nodes[head], self._beam_nodes[head, line.axis]), rotation=5 - line.axis)
