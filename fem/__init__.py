"""The finite-element engine. It takes any consistent units."""

from fem.analyses.static import static, static_cases
from fem.analyses.system import LinearSystem
from fem.axes import Axes, CylindricalAxes
from fem.errors import (
    ConvergenceError,
    FemError,
    InputError,
    MechanismError,
    MissingToolError,
    TooLargeError,
)
from fem.io.deck_writer import write_deck
from fem.joints.shear_layer import ShearLayer
from fem.loads import Force, Gravity, Load, Pressure, Traction
from fem.materials import Anisotropic, Isotropic, Material, Orthotropic
from fem.mesh import Mesh
from fem.model import Model
from fem.regions import Region, within
from fem.results.field import Field
from fem.results.joint import JointResult
from fem.results.resultant import Resultant
from fem.results.static import StaticResult
from fem.sections import PlaneStrain, PlaneStress, Solid
from fem.solvers.choice import SolverReport
from fem.supports import Displacement, Fixed

__all__ = [
    "Anisotropic",
    "Axes",
    "ConvergenceError",
    "CylindricalAxes",
    "Displacement",
    "FemError",
    "Field",
    "Fixed",
    "Force",
    "Gravity",
    "InputError",
    "Isotropic",
    "JointResult",
    "LinearSystem",
    "Load",
    "Material",
    "MechanismError",
    "Mesh",
    "MissingToolError",
    "Model",
    "Orthotropic",
    "PlaneStrain",
    "PlaneStress",
    "Pressure",
    "Region",
    "Resultant",
    "ShearLayer",
    "Solid",
    "SolverReport",
    "StaticResult",
    "TooLargeError",
    "Traction",
    "static",
    "static_cases",
    "within",
    "write_deck",
]
