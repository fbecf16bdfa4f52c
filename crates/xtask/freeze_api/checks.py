"""For each public item, Rust that compiles only while the item can be used as it was released."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from syntax import Json, Syntax, UnnameableError, angled, declared, names, qualifiers

# Traits that stable Rust cannot name, or that no caller can rely on.
UNCHECKED_TRAITS = {"Drop", "Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


@dataclass(frozen=True)
class Scope:
    """The generic parameters and `where` predicates under which a check is made."""

    parameters: tuple[str, ...] = ()
    predicates: tuple[str, ...] = ()

    def within(self, syntax: Syntax, generics: Json) -> "Scope":
        return Scope(
            (*self.parameters, *syntax.parameters(generics)),
            (*self.predicates, *syntax.predicates(generics)),
        )

    def generics(self) -> str:
        return angled(sorted(self.parameters, key=lambda it: not it.startswith("'")))

    def where(self) -> str:
        return f" where {', '.join(self.predicates)}" if self.predicates else ""

    def function(self, signature: str, body: str, start: str = "") -> str:
        return f"{start}fn NAME{self.generics()}{signature}{self.where()} {{ {body} }}"


@dataclass(frozen=True)
class Checks:
    """Writes the checks of one crate. In each, `NAME` stands for a name that is yet to be given."""

    index: Json
    syntax: Syntax

    def items(self, numbers: list[int | None]) -> list[Json]:
        return [self.index[str(number)] for number in numbers if str(number) in self.index]

    def of(self, item: Json, path: str) -> Iterator[str]:
        ((kind, it),) = item["inner"].items()
        if kind == "function":
            yield call(self.syntax, Scope(), it, path)
        elif kind == "constant":
            yield f"const _: {self.syntax.type(it['type'])} = {path};"
        elif kind == "static":
            result = self.syntax.type(it["type"])
            yield Scope().function(f"() -> *const {result}", f"&raw const {path}")
        elif kind == "trait":
            yield from self.trait(it, path)
        elif kind in ("type_alias", "struct", "enum"):
            scope = Scope().within(self.syntax, it["generics"])
            own = path + angled(names(it["generics"]))
            inside = replace(self, syntax=replace(self.syntax, self_type=own))
            if kind == "type_alias":
                yield scope.function(f"(it: Is<{own}>) -> Is<{self.syntax.type(it['type'])}>", "it")
                return
            yield from (inside.struct if kind == "struct" else inside.enum)(item, path, scope)
            yield from self.impls(it["impls"])

    def fields(self, kind: Json) -> tuple[dict[str, str], bool]:
        """The type of each public field of a struct or variant, and whether there is no other."""
        if isinstance(kind, str):
            return {}, True
        ((shape, it),) = kind.items()
        numbers = it if shape == "tuple" else it["fields"]
        is_all = None not in it if shape == "tuple" else not it["has_stripped_fields"]
        fields = self.items(numbers)
        return {f["name"]: self.syntax.type(f["inner"]["struct_field"]) for f in fields}, is_all

    def literal(self, item: Json, kind: Json, path: str, scope: Scope) -> Iterator[str]:
        fields, is_all = self.fields(kind)
        if not is_all or "non_exhaustive" in item["attrs"]:
            return
        inputs = ", ".join(f"a{at}: {type_}" for at, type_ in enumerate(fields.values()))
        if isinstance(kind, str):
            value = path
        elif "tuple" in kind:
            value = f"{path}({', '.join(f'a{name}' for name in fields)})"
        else:
            value = f"{path} {{ {', '.join(f'{name}: a{at}' for at, name in enumerate(fields))} }}"
        yield scope.function(f"({inputs}) -> {self.syntax.self_type}", value)

    def struct(self, item: Json, path: str, scope: Scope) -> Iterator[str]:
        kind, own = item["inner"]["struct"]["kind"], self.syntax.self_type
        for name, type_ in self.fields(kind)[0].items():
            yield scope.function(f"(it: &{own}) -> *const {type_}", f"&raw const it.{name}")
        yield from self.literal(item, kind, path, scope)

    def enum(self, item: Json, path: str, scope: Scope) -> Iterator[str]:
        it, own, arms = item["inner"]["enum"], self.syntax.self_type, []
        for variant in self.items(it["variants"]):
            name, inner = f"{path}::{variant['name']}", variant["inner"]["variant"]
            fields = self.fields(inner["kind"])[0]
            bound = "".join(f"{field}: a{at}, " for at, field in enumerate(fields))
            typed = "".join(f" let _: &{t} = a{at};" for at, t in enumerate(fields.values()))
            arms.append(f"{name} {{ {bound}.. }} => {{{typed} }}")
            yield from self.literal(variant, inner["kind"], name, scope)
            if inner["discriminant"]:
                yield f"const _: () = assert!({name} as i128 == {inner['discriminant']['value']});"
        if it["has_stripped_variants"] or "non_exhaustive" in item["attrs"]:
            arms.append("_ => {}")
        yield scope.function(f"(it: &{own})", f"match it {{ {' '.join(arms)} }}")

    def impls(self, numbers: list[int | None]) -> Iterator[str]:
        traits: dict[tuple[Scope, str], list[str]] = {}
        for it in (item["inner"]["impl"] for item in self.items(numbers)):
            if it["blanket_impl"] or it["is_negative"]:
                continue
            if it["trait"] and it["trait"]["path"].split("::")[-1] in UNCHECKED_TRAITS:
                continue
            members = self.items(it["items"])
            try:
                syntax = replace(self.syntax, elided="'any")
                syntax = replace(syntax, self_type=syntax.type(it["for"]))
                types = tuple(
                    f"{member['name']} = {syntax.type(member['inner']['assoc_type']['type'])}"
                    for member in members
                    if "assoc_type" in member["inner"]
                )
                trait = it["trait"] and syntax.path(it["trait"], types)
                scope = Scope(("'any",) * ("'any" in f"{trait}{syntax.self_type}"))
                scope = scope.within(syntax, it["generics"])
            except UnnameableError as hidden:
                yield f"// Left out: an impl that names {hidden}."
                continue
            if trait:
                traits.setdefault((scope, syntax.self_type), []).append(trait)
            else:
                yield from members_of(replace(syntax, elided="'_"), scope, members, "")
        for (scope, own), bounds in traits.items():
            yield scope.function(f"(it: Is<{own}>) -> Is<impl ?Sized + {' + '.join(bounds)}>", "it")

    def trait(self, it: Json, path: str) -> Iterator[str]:
        """Checks that a trait can be called, and implemented with only what it required."""
        named, members = path + angled(names(it["generics"])), self.items(it["items"])
        scope = Scope((f"Any: {named}",)).within(self.syntax, it["generics"])
        syntax = replace(self.syntax, self_type="Any")
        yield from members_of(syntax, scope, members, f" as {named}")
        if it["bounds"]:
            bounds = syntax.bounds(it["bounds"])
            yield scope.function(f"(it: Is<Any>) -> Is<impl Sized + {bounds}>", "it")
        if it["is_dyn_compatible"] and not any("assoc_type" in m["inner"] for m in members):
            yield Scope().within(syntax, it["generics"]).function(f"(_: &dyn {named})", "")
        supertraits = (f"Self: {self.syntax.bounds(it['bounds'])}",) * bool(it["bounds"])
        scope = replace(scope, predicates=scope.predicates + supertraits)
        body = " ".join(filter(None, map(self.required, members)))
        start = f"{'unsafe ' * it['is_unsafe']}impl{scope.generics()} {named}"
        yield f"{start} for Mine<Any>{scope.where()} {{ {body} }}"
        yield from self.impls(it["implementations"])

    def required(self, member: Json) -> str | None:
        name, ((kind, it),) = member["name"], member["inner"].items()
        if kind == "assoc_type":
            return f"type {name} = Any::{name};"
        if kind == "assoc_const":
            type_ = replace(self.syntax, elided="'static").type(it["type"])
            return None if it["value"] else f"const {name}: {type_} = Any::{name};"
        if it["has_body"]:
            return None
        inputs = ", ".join(
            f"{'self' if input_ == 'self' else '_'}: {self.syntax.type(type_)}"
            for input_, type_ in it["sig"]["inputs"]
        )
        result = f" -> {self.syntax.type(it['sig']['output'])}" if it["sig"]["output"] else ""
        scope = Scope().within(self.syntax, it["generics"])
        function = scope.function(f"({inputs}){result}", "loop {}", qualifiers(it["header"]))
        return function.replace("NAME", name, 1)


def members_of(syntax: Syntax, scope: Scope, members: list[Json], as_trait: str) -> Iterator[str]:
    for member in members:
        ((kind, it),) = member["inner"].items()
        path = f"<{syntax.self_type}{as_trait}>::{member['name']}"
        try:
            if kind == "function":
                yield call(syntax, scope, it, path)
            elif kind == "assoc_const":
                result = replace(syntax, elided="'static").type(it["type"])
                yield scope.function(f"() -> {result}", path, "const ")
            elif it["bounds"]:
                bounds = syntax.bounds(it["bounds"])
                yield scope.function(f"(it: Is<{path}>) -> Is<impl {bounds}>", "it")
        except UnnameableError as hidden:
            yield f"// Left out: {path}, which names {hidden}."


def call(syntax: Syntax, scope: Scope, function: Json, path: str) -> str:
    """A function with the released signature, which passes its arguments on."""
    scope = scope.within(syntax, function["generics"])
    inputs, output = function["sig"]["inputs"], function["sig"]["output"]
    types, borrowing = [syntax.type(type_) for _, type_ in inputs], syntax
    # With no `self`, the lifetime that a method's result takes from it must be spelt out.
    receiver = inputs[0][1].get("borrowed_ref") if inputs and inputs[0][0] == "self" else None
    if receiver and output:
        borrowing = replace(syntax, elided=receiver["lifetime"] or "'this")
        if "'this" in borrowing.type(output):
            types[0] = borrowing.type(inputs[0][1])
            scope = replace(scope, parameters=("'this", *scope.parameters))
    explicit = [p["name"] for p in declared(function["generics"]) if "lifetime" not in p["kind"]]
    arguments = [f"a{at}" for at in range(len(inputs))]
    body = f"{path}{'::' * bool(explicit)}{angled(explicit)}({', '.join(arguments)})"
    header = function["header"]
    if header["is_async"]:
        body += ".await"
    if header["is_unsafe"]:
        body = f"unsafe {{ {body} }}"
    signature = ", ".join(f"{name}: {type_}" for name, type_ in zip(arguments, types, strict=True))
    result = f" -> {borrowing.type(output)}" if output else ""
    start = "const " * header["is_const"] + "async " * header["is_async"]
    return scope.function(f"({signature}){result}", body, start)
