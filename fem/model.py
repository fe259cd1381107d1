"""A mesh with its sections and supports, checked and ready for any analysis."""

import copy
from collections.abc import Mapping
from functools import cached_property
from typing import TypeAlias

import numpy as np

from fem import checks
from fem.arrays import Floats, Ints
from fem.errors import InputError
from fem.groups import section_groups
from fem.joints.shear_layer import ShearLayer
from fem.mesh import Mesh
from fem.regions import Region
from fem.sections import Section
from fem.soundness import refuse_inverted_cells, refuse_unmatched_edges
from fem.supports import Support, prescribed

Item: TypeAlias = Section | ShearLayer | Support


class Model:
    """`items` are sections, shear layers and supports, in any order. Every cell needs exactly one section."""

    def __init__(self, mesh: Mesh, *items: Item) -> None:
        if not isinstance(mesh, Mesh):
            raise InputError(f"A model starts with a fem.Mesh, not with {type(mesh).__name__}.")
        for item in items:
            if not isinstance(item, Item):
                raise InputError(
                    f"A model takes no {type(item).__name__}. Give sections, joints and supports, "
                    "one argument each; loads go to the analysis."
                )
        self.mesh = mesh
        self.items = items
        self.supports = tuple(item for item in items if isinstance(item, Support))
        self.shear_layers = tuple(item for item in items if isinstance(item, ShearLayer))
        self.sections = tuple(
            item.section if isinstance(item, ShearLayer) else item
            for item in items
            if isinstance(item, Section | ShearLayer)
        )
        self.section_of_cell = self._assign_sections()
        self.groups = tuple(group for section in self.sections for group in section_groups(mesh, section))
        for group in self.groups:
            refuse_inverted_cells(group)
        refuse_unmatched_edges(mesh)
        for layer in self.shear_layers:
            layer.check_size(mesh)
        prescribed(mesh, self.supports)

    def with_regions(self, regions: Mapping[str, Region]) -> "Model":
        """The same model with more regions, for loads and results."""
        for name, region in regions.items():
            if self.mesh.regions.get(name, region) is not region:
                raise InputError(f"The model has a region {name!r} already; give the new one another name.")
        model = copy.copy(self)
        model.mesh = self.mesh.with_regions(regions)
        return model

    @cached_property
    def cell_depths(self) -> Floats:
        """Each cell's thickness in a plane model; ones in a solid."""
        return np.array([section.depth for section in self.sections], dtype=float)[self.section_of_cell]

    @cached_property
    def cell_densities(self) -> Floats:
        densities = [section.material.density for section in self.sections]
        return np.array(densities, dtype=float)[self.section_of_cell]

    @cached_property
    def cell_volumes(self) -> Floats:
        volumes = np.empty(self.mesh.cell_count)
        for group in self.groups:
            kinds, firsts = group.kinds
            distinct = group.patch[firsts].volumes(self.mesh.points, group.patch.element.mass_rule)
            volumes[group.patch.cells] = distinct.sum(axis=1)[kinds]
        return volumes * self.cell_depths

    def mass(self, region: str | None = None) -> float:
        return float((self.cell_densities * self.cell_volumes)[self.mesh.cells(region)].sum())

    def _assign_sections(self) -> Ints:
        owners = np.full(self.mesh.cell_count, -1)
        for number, section in enumerate(self.sections):
            cells = self.mesh.cells(section.region)
            if (other := owners[cells].max()) >= 0:
                first, second = (each.region or "the whole mesh" for each in (self.sections[other], section))
                raise InputError(
                    f"The sections of {first!r} and {second!r} overlap. Give each cell one section."
                )
            owners[cells] = number
        if len(bare := np.flatnonzero(owners < 0)):
            raise InputError(
                f"{len(bare)} cells have no section, the first at "
                f"{checks.place(self.mesh.centres[bare[0]])}. Add a section whose region has them."
            )
        return owners
