"""The descriptions of an input file's keys, for its JSON Schema. They are the docstrings under the fields.

Pydantic can read those itself, but then it parses the source of every block at the start of every command.
"""

import ast
import inspect
import textwrap
from itertools import pairwise


def descriptions_of(block: type) -> dict[str, str]:
    """Give the docstring of each field of a class that has one, those of its bases included."""
    found: dict[str, str] = {}
    for own in (own for own in reversed(block.__mro__) if own.__module__.startswith("perfeval.")):
        (definition,) = ast.parse(textwrap.dedent(inspect.getsource(own))).body
        assert isinstance(definition, ast.ClassDef)
        for statement, after in pairwise([*definition.body, None]):
            match statement, after:
                case ast.AnnAssign(ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                    found[name] = inspect.cleandoc(text)
                case ast.AnnAssign(ast.Name(name)), _:
                    found.pop(name, None)
    return found
