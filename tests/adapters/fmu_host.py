"""An FMU in FMPy, with its variables by name."""

from twin.adapters.fmi.binaries import this_platform

HERE = [this_platform()]


class Instance:
    """`log` holds the status and the text of each message since the last restart."""

    def __init__(self, path, folder, start_time=0.0, **parameters):
        import fmpy
        from fmpy.fmi2 import FMU2Slave, fmi2CallbackFunctions, fmi2CallbackLoggerTYPE

        description = fmpy.read_model_description(path)
        self.variables = {each.name: each for each in description.modelVariables}
        self.log = []
        self.fmu = FMU2Slave(
            guid=description.guid,
            unzipDirectory=fmpy.extract(path, folder),
            modelIdentifier=description.coSimulation.modelIdentifier,
        )
        # FMPy's own logger is one for the process, and dangles once its last instance is collected.
        self._callbacks = fmi2CallbackFunctions(logger=fmi2CallbackLoggerTYPE(self._record))
        self.fmu.instantiate(callbacks=self._callbacks)
        self._start(start_time, parameters)

    def _record(self, environment, instance, status, category, message):
        self.log.append((status, message.decode() % ()))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.fmu.freeInstance()

    def restart(self, start_time=0.0, **parameters):
        self.fmu.reset()
        self.log.clear()
        self._start(start_time, parameters)
        return self

    def _start(self, start_time, parameters):
        self.fmu.setupExperiment(startTime=start_time)
        self.set(parameters)
        self.fmu.enterInitializationMode()
        self.fmu.exitInitializationMode()

    def set(self, values):
        for name, value in values.items():
            variable = self.variables[name]
            getattr(self.fmu, f"set{variable.type}")([variable.valueReference], [value])

    def __getitem__(self, name):
        variable = self.variables[name]
        return getattr(self.fmu, f"get{variable.type}")([variable.valueReference])[0]
