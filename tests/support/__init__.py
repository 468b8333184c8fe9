"""What the system tests, the kernel tests and the benchmark share."""
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
