% A PID as a NanoTiva controller, with the equations of `tuned-pid`. Put your own law in its place.
%
%   nanotiva run --external mine="octave-cli -q examples/pid_controller.m"
%
% It has been run in Octave only. MATLAB's command would be: matlab -batch "run('examples/pid_controller.m')"

octave = exist('OCTAVE_VERSION', 'builtin');
if ~octave  % MATLAB's input() is for a person at a terminal
    reader = java.io.BufferedReader(java.io.InputStreamReader(java.lang.System.in));
end

while true
    try
        if octave, text = input('', 's'); else, text = char(reader.readLine()); end
        message = jsondecode(text);
    catch
        break  % the input has closed
    end

    if strcmp(message.type, 'begin')  % one process serves many patients, so keep nothing from the last
        scale = message.weight_kg / 70 * exp(-0.01 * (message.age - 55));
        filtered = NaN;
        accumulated = 0;
        rate = 0;
    elseif strcmp(message.type, 'step')
        readings = message.bis;  % one for each second since the last step; NaN where there was none
        for i = find(~isnan(readings(:)'))
            if message.time_s - numel(readings) + i < 140
                k = 0.0274 * scale; ti = 1730; td = 26;
            else
                k = 0.0092 * scale; ti = 2200; td = 23;
            end
            if isnan(filtered)
                filtered = readings(i);
            end
            slope = (readings(i) - filtered) / 7;
            filtered = filtered + slope;
            e = filtered - message.target;
            rate = k * (e + td * slope) + accumulated;
            if message.in_charge && (rate > 0 || e > 0)  % or it would wind up during a stop
                accumulated = max(0, accumulated + k * e / ti);
            end
        end
        fprintf('{"propofol_mg_s": %.9g, "remifentanil_ug_s": %.9g}\n', max(0, rate), 2 * max(0, rate));
        if octave
            fflush(stdout);
        end
    end
end
