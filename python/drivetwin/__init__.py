"""Starts virtual servo drives and inverters for a test, watches them, and breaks them."""

from drivetwin.api import ApiError, Error
from drivetwin.client import Client, Finding, connect
from drivetwin.drive import Drive, Status, Why
from drivetwin.program import find_program
from drivetwin.rig import Rig

__all__ = ["ApiError", "Client", "Drive", "Error", "Finding", "Rig", "Status", "Why", "connect", "find_program"]
