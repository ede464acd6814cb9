"""The file of `spanwatch reliability`: a limit state, its variables and the member that fields lie along."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, ValidationInfo, field_validator, model_validator

from spanwatch.base.errors import InputError
from spanwatch.config.table import Table, Text
from spanwatch.methods.reliability.general import concrete_beam
from spanwatch.methods.reliability.general import variables as random_variables
from spanwatch.methods.reliability.general.elastic_beam import ElasticBeam, cell_midpoints
from spanwatch.methods.reliability.general.expression import Expression, Function, Member

FOOT_M = 0.3048
_MOST_ELEMENTS = 200

_DECAYS = {"exp(-r/d)": "exponential", "exp(-(r/d)**2)": "gaussian", "sin(2.2*r/d)/(2.2*r/d)": "sinc"}


class AlongMember(Table):
    """This table is a variable's `field`. The variable then has a value of its own in each element of
    `[model]`."""

    correlation: random_variables.Decay = "exponential"
    """At a distance r, the correlation is exp(-r/d), exp(-(r/d)**2) or sin(2.2*r/d)/(2.2*r/d). Give its name
    or that formula."""
    d_m: float | None = Field(default=None, ge=0, allow_inf_nan=True)
    """This is the correlation length d. With 0 the elements are independent, and with "inf" all are alike."""
    d_ft: float | None = Field(default=None, ge=0, allow_inf_nan=True)
    """In place of `d_m`, give the correlation length in feet."""

    @field_validator("correlation", mode="before")
    @classmethod
    def _from_its_formula(cls, given: Any) -> Any:
        return _DECAYS.get(str(given).replace(" ", ""), given)

    @field_validator("d_m", "d_ft", mode="before")
    @classmethod
    def _may_be_infinite(cls, given: Any) -> Any:
        return math.inf if given == "inf" else given

    @model_validator(mode="after")
    def _has_one_length(self) -> Self:
        if (self.d_m is None) == (self.d_ft is None):
            raise InputError("give the correlation length, as either d_m or d_ft")
        return self

    @property
    def length_m(self) -> float:
        return self.d_m or (self.d_ft or 0) * FOOT_M


class Variable(Table):
    """Each of these tables describes a quantity in g."""

    name: Annotated[str, AfterValidator(random_variables.check_name)]
    """The expression g calls the variable by this name."""
    dist: random_variables.Distribution
    """The variable has this distribution. A Gumbel is of largest values, and a Weibull of smallest."""
    mean: float | None = None
    """This is the mean of the variable itself, also for a lognormal."""
    sd: float | None = None
    """This is the standard deviation. An exponential starts at mean − sd, and without a scatter at 0."""
    cov: float | None = None
    """In place of `sd`, give the standard deviation divided by the mean."""
    lower: float | None = None
    """A uniform variable begins here. With `upper`, it takes the place of the mean and the scatter."""
    upper: float | None = None
    """A uniform variable ends here."""
    value: float | None = None
    """A constant has this value."""
    unit: Text | None = None
    """This unit is shown beside the variable's value. Nothing is converted."""
    field: AlongMember | None = None
    """This [table](#a-variables-field) makes the variable a random field."""

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        self.stated()
        return self

    @property
    def varies_along_member(self) -> bool:
        return self.field is not None and self.field.length_m < math.inf

    def stated(self, model: "Model | None" = None) -> random_variables.Variable:
        """The variable as the reliability methods take it. It is a field only along a `model`."""
        field = None
        if model and self.field and self.varies_along_member:
            positions_m = cell_midpoints(model.length_m, model.elements).tolist()
            field = random_variables.RandomField(positions_m, self.field.length_m, self.field.correlation)
        numbers = {key: getattr(self, key) for key in ("mean", "sd", "cov", "lower", "upper", "value")}
        return random_variables.Variable(self.name, self.dist, **numbers, field=field)


Figure = float | Text


class BeamStirrups(Table):
    """This table describes the upright stirrups of a concrete beam, which are alike along its span. Each
    figure may be an expression."""

    area_mm2: Figure
    """All legs of one stirrup together have this area."""
    spacing_mm: Figure
    """The stirrups are this far apart along the beam."""
    fy_mpa: Figure
    """This is the yield strength of the stirrups' steel."""


class ConcreteBeam(Table):
    """`[model.concrete]` describes a rectangular beam of reinforced concrete, which fails in bending or in
    shear.

    Each figure is a number, or an expression in quotes. The concrete's strength, modulus, tensile strength
    and fracture energy may use fields.
    """

    width_m: Figure
    """The section is this wide."""
    height_m: Figure
    """The section is this high."""
    depth_m: Figure
    """The centroid of the tension bars is this far from the top."""
    bars_m2: Figure
    """The tension bars together have this area."""
    yield_mpa: Figure
    """This is the yield strength of the bars."""
    steel_modulus_mpa: Figure | None = None
    """This is the bars' Young's modulus. The default is 200,000."""
    strength_mpa: Figure
    """This is the concrete's actual cylinder strength, not the characteristic one."""
    modulus_mpa: Figure | None = None
    """This is the concrete's modulus. The default follows the strength by Model Code 90."""
    tensile_mpa: Figure | None = None
    """This is the concrete's tensile strength. The default follows the strength by Model Code 90."""
    fracture_n_per_m: Figure | None = None
    """This is the concrete's fracture energy. The default follows the strength by Model Code 90."""
    crack_band_m: Figure | None = None
    """A crack is smeared over this length. The default is half the height."""
    aggregate_mm: Figure | None = None
    """This is the largest size of the aggregate. The default is 16."""
    stirrups: BeamStirrups | None = None
    """Give the [stirrups](#a-concrete-beams-stirrups) as a table. Without it, the beam has none."""
    dead_kn_per_m: Figure | None = None
    """This is all uniform dead load, including the beam's own weight. The default is that weight at 25
    kN/m³."""
    load: Literal["point", "uniform"] = "point"
    """The load in g is a point load at midspan in kN, or a uniform one in kN/m."""

    @property
    def figures(self) -> dict[str, str]:
        """The expressions for the beam's figures, by the names that `LayeredBeam` gives them."""
        figures = {key: value for key, value in self if key not in ("load", "stirrups")}
        figures |= {f"stirrup_{key}": value for key, value in self.stirrups or ()}
        figures["shear_error"] = concrete_beam.SHEAR_ERROR.name
        return {key: str(value) for key, value in figures.items() if value is not None}


class Model(Table):
    """This table describes the member that fields lie along. It gives g the functions of a beam."""

    type: Literal["simple", "clamped"] = "simple"
    """Both ends are held in this way."""
    span_m: float | None = Field(default=None, ge=0.001, le=10_000)
    """The member is this long."""
    span_ft: float | None = Field(default=None, ge=0.001, le=10_000)
    """In place of `span_m`, give the length in feet. The names in g then end in `_ft`."""
    elements: int = Field(default=20, ge=1, le=_MOST_ELEMENTS)
    """The member is cut into this many equal elements, each at most half of a field's correlation length. The
    default rises to keep them so."""
    concrete: ConcreteBeam | None = None
    """This [table](#a-problems-concrete-beam) makes the member a concrete beam."""

    @model_validator(mode="after")
    def _has_one_span(self) -> Self:
        if (self.span_m is None) == (self.span_ft is None):
            raise InputError("give its length, as either span_m or span_ft")
        if self.concrete and (self.type != "simple" or self.span_ft):
            raise InputError('a concrete beam needs span_m, and the type "simple"')
        return self

    @property
    def length_m(self) -> float:
        return self.span_m or (self.span_ft or 0) * FOOT_M

    def member(self, mode: concrete_beam.Mode | None) -> Member:
        """The functions and positions that g may use. With a `mode`, a concrete beam fails in no other."""
        span, unit = (self.span_m, "m") if self.span_m else (self.span_ft or 0, "ft")
        if self.concrete:
            functions = concrete_beam.functions(
                span, self.elements, self.concrete.load, self.concrete.figures, mode
            )
        else:
            beam = ElasticBeam(span, self.elements, clamped=self.type == "clamped")
            deflection = Function(beam.midspan_deflection, ("EI", "w"), sums_up=True, cost=50 * self.elements)
            functions = {f"midspan_deflection_{unit}": deflection}
        return Member(functions, {f"x_{unit}": cell_midpoints(span, self.elements)[:, None]})


class Problem(Table):
    """A problem is a limit state g with its random variables."""

    g: str
    """This is an expression in the variables. Failure is g ≤ 0."""
    variables: list[Variable] = Field(min_length=1, max_length=random_variables.MOST_VALUES)
    """Give one variable for each name in g."""
    correlation: list[list[float | str]] | None = None
    """Give pairs such as `[["A", "fy", 0.5]]`, or the whole matrix. Without it, all variables are
    independent."""
    model: Model | None = None
    """This [table](#a-problems-model) describes the member, for fields and beams."""

    @field_validator("model")
    @classmethod
    def _resolves_its_fields(cls, model: Model | None, info: ValidationInfo) -> Model | None:
        """Raise the default number of elements, since long ones would miss a field's weak spots."""
        variables = info.data.get("variables", [])
        lengths_m = [one.field.length_m for one in variables if one.varies_along_member]
        if not model or model.given("elements") or not any(lengths_m):
            return model
        needed = 2 * model.length_m / min(filter(None, lengths_m))
        room = (random_variables.MOST_VALUES - len(variables)) // len(lengths_m)
        elements = max(model.elements, math.ceil(min(needed, room, _MOST_ELEMENTS)))
        return model.model_copy(update={"elements": elements})

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        """Check g, the model and the correlations against the variables' names and fields."""
        names, fields = [variable.name for variable in self.variables], self._fields
        if fields and not self.model:
            raise InputError(f"{fields[0]} is a field, so add [model] with the member's span_m")
        further_values = len(fields) * (self.model.elements - 1 if self.model else 0)
        random_variables.check_names(names, len(names) + further_values)
        self.concrete_figures()
        self.expression()
        random_variables.correlation_matrix(names, self.correlation)
        return self

    @property
    def _fields(self) -> list[str]:
        return [variable.name for variable in self.variables if variable.varies_along_member]

    @property
    def added_variables(self) -> list[random_variables.Variable]:
        """The error of a concrete beam's shear formulas, unless a variable of that name is stated."""
        is_stated = any(variable.name == concrete_beam.SHEAR_ERROR.name for variable in self.variables)
        return [concrete_beam.SHEAR_ERROR] if self.model and self.model.concrete and not is_stated else []

    @property
    def _names(self) -> list[str]:
        return [one.name for one in self.variables] + [one.name for one in self.added_variables]

    def concrete_figures(self) -> dict[str, Expression]:
        """The concrete beam's figures as parsed expressions, by the names that `LayeredBeam` gives them."""
        figures = self.model.concrete.figures if self.model and self.model.concrete else {}
        return {
            key: Expression(
                text,
                self._names,
                () if key in concrete_beam.BY_CELL else self._fields,
                key=f"[model.concrete], {key}",
            )
            for key, text in figures.items()
        }

    def expression(self, mode: concrete_beam.Mode | None = None) -> Expression:
        """The parsed expression g. With a `mode`, a concrete beam can fail in no other."""
        return Expression(self.g, self._names, self._fields, self.model.member(mode) if self.model else None)
