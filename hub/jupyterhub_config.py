"""What a JupyterHub needs for this course. Add your own authenticator and spawner; see docs/jupyterhub.md."""

c = get_config()  # noqa: F821

c.Spawner.default_url = "/lab"
# No Python file beside a notebook may pose as Jupyter's, or as the kernel's.
c.Spawner.environment = {"PYTHONSAFEPATH": "1", "OPENBLAS_NUM_THREADS": "1"}
# Only spawners with containers or systemd enforce this.
c.Spawner.mem_limit = "1G"
# Each open lesson has a kernel. The work is in the file, so a kernel whose tab is closed may go.
c.Spawner.args = ["--MappingKernelManager.cull_idle_timeout=1200"]
