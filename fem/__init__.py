"""The finite-element engine. It takes any consistent units."""

from fem import startup  # first, since the imports below take most of a second
from fem.analyses.eigenproblems import buckling, modal
from fem.analyses.nonlinear import nonlinear
from fem.analyses.static import static, static_cases
from fem.analyses.system import LinearSystem
from fem.assembly.mass import AddedMass
from fem.axes import Axes, CylindricalAxes
from fem.cases import Stage
from fem.contact.contact import Contact, RigidCircle, RigidPlane
from fem.errors import (
    ConvergenceError,
    FemError,
    InputError,
    MechanismError,
    MissingToolError,
    TooLargeError,
)
from fem.io.deck_writer import write_deck
from fem.joints.beam_sections import BeamSection
from fem.joints.beams import Beam
from fem.joints.bonds import Bond
from fem.joints.constraints import Equation, RigidBody
from fem.joints.laws import CompressionOnly, Curve, Plastic
from fem.joints.shear_layer import ShearLayer
from fem.joints.springs import Spring
from fem.joints.ties import Tie
from fem.loads import Force, Gravity, LineLoad, Load, Pressure, Traction
from fem.materials import Anisotropic, Isotropic, Material, Orthotropic
from fem.mesh import Mesh
from fem.model import Model
from fem.regions import Region, within
from fem.results.contact import ContactResult
from fem.results.field import Field
from fem.results.joint import JointResult
from fem.results.modes import BucklingResult, ModalResult
from fem.results.nonlinear import NonlinearResult, StepResult
from fem.results.resultant import Resultant
from fem.results.static import StaticResult
from fem.sections import PlaneStrain, PlaneStress, Solid
from fem.solvers.choice import SolverReport
from fem.supports import Displacement, Fixed, HoldFreeMotions

startup.finish()

__all__ = [
    "AddedMass",
    "Anisotropic",
    "Axes",
    "Beam",
    "BeamSection",
    "Bond",
    "BucklingResult",
    "CompressionOnly",
    "Contact",
    "ContactResult",
    "ConvergenceError",
    "Curve",
    "CylindricalAxes",
    "Displacement",
    "Equation",
    "FemError",
    "Field",
    "Fixed",
    "Force",
    "Gravity",
    "HoldFreeMotions",
    "InputError",
    "Isotropic",
    "JointResult",
    "LineLoad",
    "LinearSystem",
    "Load",
    "Material",
    "MechanismError",
    "Mesh",
    "MissingToolError",
    "ModalResult",
    "Model",
    "NonlinearResult",
    "Orthotropic",
    "PlaneStrain",
    "PlaneStress",
    "Plastic",
    "Pressure",
    "Region",
    "Resultant",
    "RigidBody",
    "RigidCircle",
    "RigidPlane",
    "ShearLayer",
    "Solid",
    "SolverReport",
    "Spring",
    "Stage",
    "StaticResult",
    "StepResult",
    "Tie",
    "TooLargeError",
    "Traction",
    "buckling",
    "modal",
    "nonlinear",
    "static",
    "static_cases",
    "within",
    "write_deck",
]
