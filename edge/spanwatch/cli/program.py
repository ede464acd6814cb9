"""The `spanwatch` program: its help, its version and its exit status."""

import atexit
import gc
import os
import sqlite3
import sys
from collections.abc import Mapping
from importlib import import_module
from typing import Any

import click

from spanwatch import __version__
from spanwatch.base.errors import DamageError, InputError, UnavailableError
from spanwatch.base.names import escaped
from spanwatch.base.stopping import unwinding_on_signals
from spanwatch.cli.contents import COMMANDS_BY_JOB, MODULES
from spanwatch.cli.terminal import set_up_the_log

_STOP_BY_THEMSELVES = "run", "record", "fleet"


class _BadInput(click.ClickException):
    exit_code = 2


class _Group(click.Group):
    """A group whose help lists each command's whole first sentence, which click would cut short."""

    def sections(self) -> Mapping[str, Mapping[str, str]]:
        """Under each heading, the first sentence of each command."""
        return {
            "Commands": {name: one.get_short_help_str(sys.maxsize) for name, one in self.commands.items()}
        }

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.list_commands(ctx)))
        for heading, sentences in self.sections().items():
            with formatter.section(heading):
                formatter.write_dl([(name.ljust(width), sentence) for name, sentence in sentences.items()])


class _Program(_Group):
    """The top group, which loads only the command that is asked for.

    It turns an error into a message, with exit status 2 for bad input and otherwise 1.
    """

    group_class = _Group

    def sections(self) -> Mapping[str, Mapping[str, str]]:
        return {
            job: {name: sentence for name, (_, sentence) in listed.items()}
            for job, listed in COMMANDS_BY_JOB.items()
        }

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        # For an unknown name, click suggests one of those that it has.
        for module in [MODULES[cmd_name]] if cmd_name in MODULES else MODULES.values():
            _load(f"spanwatch.cli.{module}")
        return self.commands.get(cmd_name)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise _BadInput("\n".join(escaped(str(line)) for line in error.args)) from None
        except click.UsageError as error:  # it may quote a file's name, and may be a page of help
            if (text := escaped(error.format_message(), keep="\n")) == error.format_message():
                raise
            raise click.UsageError(text, error.ctx) from None
        except sqlite3.Error as error:
            failure = (
                f"the database failed: {error}. Check that its disk is not full, and the rights to the file."
            )
        except BrokenPipeError:
            raise
        except UnavailableError as error:
            failure = f"{error}. Install a release of it that runs on this machine."
        except (DamageError, OSError) as error:
            failure = str(error)
        raise click.ClickException(escaped(failure))


def _load(module: str) -> None:
    """Import a module, which adds its commands to `main`."""
    if module not in sys.modules:
        # Our matrices are small, and numpy's idle threads would spin on every core as it loads.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        gc.disable()  # what is imported stays, so a search for garbage in it would only take time
        import_module(module)
        gc.freeze()
        gc.enable()


def _show_version(ctx: click.Context, _: click.Parameter, is_asked: bool) -> None:
    if is_asked:
        from spanwatch.base.kernels import COMPILED

        click.echo(f"spanwatch, version {__version__} (kernels compiled {COMPILED.replace('_', ' ')})")
        ctx.exit()


@click.group(cls=_Program, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and how the kernels are compiled, and exit.",
)
def main() -> None:
    """Fatigue monitoring for bridges.

    `spanwatch COMMAND --help` describes a command and its options.
    """
    atexit.register(gc.freeze)  # or Python would spend long on collecting the libraries' objects as it ends
    set_up_the_log()
    if (context := click.get_current_context()).invoked_subcommand not in _STOP_BY_THEMSELVES:
        context.with_resource(unwinding_on_signals())
